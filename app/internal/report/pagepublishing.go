package report

import (
	"crypto/x509"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// PageMeaning says what a check page is for.
const PageMeaning = "A check page is a folder of static files for your web site. " +
	"A customer drops a font, a zip or a folder on it, and sees whether it is yours and unchanged. " +
	"It holds your certificates and the records of your public releases, " +
	"and no font or key."

// PagePublished says what to do with a page that was written into a folder.
func PagePublished(folder string) string {
	return "The check page is in " + text.Visible(folder) + ". " +
		"Upload that folder to your web site, and link to it beside your downloads. Browsers don't run it from a disk."
}

// PageCaution warns of a certificate that a page is to publish, or is empty.
func PageCaution(cert *x509.Certificate, authority bool, now time.Time) string {
	const shortLived = 7 * 24 * time.Hour
	name := "The certificate of “" + CertificateName(cert) + "”"
	switch {
	case authority:
		return name + " is an authority's, so the page will take every signer that it certifies for you."
	case trust.CheckUsage(cert, trust.CodeSigning) != nil:
		return name + " is not for code signing, so no signature under it will pass."
	case cert.NotAfter.Sub(cert.NotBefore) < shortLived:
		return name + " lasts only days, and the page will not know the next one. " +
			"Publish again with each release, and keep the earlier certificates."
	case now.After(cert.NotAfter):
		return name + " expired on " + cert.NotAfter.Format(text.Date) +
			", so only its time-stamped signatures will pass."
	}
	return ""
}

// PageLacksStampRoots is for a page that can confirm no time stamp.
const PageLacksStampRoots = "The page has no roots for time stamps, so your signatures will pass there only until " +
	"your certificate expires. Get Microsoft's roots, and publish again."

// PageLeavesOut names roots that the user added, and that are not on the page.
func PageLeavesOut(own []*x509.Certificate) string {
	return "The roots that you added for yourself stay off the page: " + someRoots(own) + "."
}

// PageLostRoots names roots that were given for the earlier page, and not for the new.
func PageLostRoots(lost []*x509.Certificate) string {
	return "The page no longer confirms time stamps under " + someRoots(lost) + ", as the earlier page did."
}

func someRoots(roots []*x509.Certificate) string {
	var names []string
	for _, cert := range roots {
		names = append(names, "“"+trust.Name(cert)+"”")
	}
	return someOf(names)
}

// PageSigner tells one of a foundry's certificates from the others, which often
// have the same name.
func PageSigner(cert *x509.Certificate) string {
	from := cert.NotBefore.Format(text.Date)
	return fmt.Sprintf("“%s”, %s to %s", CertificateName(cert), from, cert.NotAfter.Format(text.Date))
}

// PageDisowns says what would come of a page without some of its certificates.
func PageDisowns(folder string, lost int) string {
	return "The page in " + text.Visible(folder) + " has " + text.Count(lost, "certificate") +
		" that the new page lacks, so your earlier releases would read “Signed by someone else”."
}

// PageLacksKey is for a page that was published before the user got a key.
func PageLacksKey(identity string) string {
	return "Your check page is out of date: it does not know “" + text.Visible(identity) + "”."
}

// PageLacksReleases is for a page that was published before the catalogue changed.
const PageLacksReleases = "Your check page is out of date: your public releases have changed."

// PageLostCatalogue is for a page without releases that replaces one with some.
const PageLostCatalogue = "The earlier page carried releases, and this one carries none, so it no longer warns of " +
	"any that you withdrew. If that is not what you meant, publish again with the right catalogue."

// PageCarries names the public releases of a page.
func PageCarries(releases []string) string {
	return text.Sentence("the page recognises " + text.Count(len(releases), "public release") + ": " + someOf(releases))
}
