package trust

import (
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"math/big"
	"net/http"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// authority says "good", "revoked" or nothing, by each means.
type authority struct {
	ocsp, crl string
	getOnly   bool
	version1  bool
	forged    bool
}

func (a authority) serve(t *testing.T) string {
	serial := big.NewInt(7)
	revokedAt := now.Add(-15 * kit.Year)
	return kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		query, isOCSP := strings.CutPrefix(r.URL.Path, "/ocsp")
		switch {
		case isOCSP && a.ocsp != "" && (r.Method == http.MethodGet || !a.getOnly):
			if r.Method == http.MethodGet {
				der, _ := base64.StdEncoding.DecodeString(query[1:])
				if request, err := ocsp.ParseRequest(der); err != nil || request.SerialNumber.Cmp(serial) != 0 {
					t.Errorf("the request %q gives %v", query, err)
				}
			}
			answer := ocsp.Response{SerialNumber: serial, ThisUpdate: now, RevokedAt: revokedAt, Status: map[string]int{"good": ocsp.Good, "revoked": ocsp.Revoked}[a.ocsp]}
			_, _ = w.Write(kit.Must(ocsp.CreateResponse(top.Cert(), top.Cert(), answer, top.Key)))
		case !isOCSP && a.crl != "":
			list := &x509.RevocationList{Number: serial, ThisUpdate: now, NextUpdate: now.Add(time.Hour)}
			if a.crl == "revoked" {
				list.RevokedCertificateEntries = []x509.RevocationListEntry{{SerialNumber: serial, RevocationTime: revokedAt}}
			}
			der := kit.Must(x509.CreateRevocationList(rand.Reader, list, top.Cert(), top.Key))
			by := top
			if a.forged {
				by = middle
			}
			if a.version1 {
				der = by.Resign(der, func(fields [][]byte) [][]byte { return fields[1 : len(fields)-1] })
			}
			_, _ = w.Write(der)
		default:
			w.WriteHeader(http.StatusMethodNotAllowed)
		}
	})
}

func TestWhoseWordCountsOnRevocation(t *testing.T) {
	current := now.Add(kit.Year)
	expired := now.Add(-kit.Year)
	tenYears := now.AddDate(-10, 0, 0)
	for name, c := range map[string]struct {
		authority
		ends time.Time
		want RevocationStatus
	}{
		"current, OCSP good":              {authority{ocsp: "good"}, current, Good},
		"current, OCSP good by GET":       {authority{ocsp: "good", getOnly: true}, current, Good},
		"current, OCSP revoked by GET":    {authority{ocsp: "revoked", getOnly: true, crl: "good"}, current, Revoked},
		"expired, OCSP good":              {authority{ocsp: "good"}, expired, Unknown},
		"expired, OCSP revoked":           {authority{ocsp: "revoked", crl: "good"}, expired, Revoked},
		"expired, CRL clean":              {authority{crl: "good"}, expired, Good},
		"expired, CRL outweighs OCSP":     {authority{ocsp: "good", crl: "revoked"}, expired, Revoked},
		"under ten years ago, CRL clean":  {authority{crl: "good"}, tenYears.Add(48 * time.Hour), Good},
		"over ten years ago, CRL clean":   {authority{ocsp: "good", crl: "good"}, tenYears.Add(-48 * time.Hour), Unknown},
		"over ten years ago, CRL revoked": {authority{crl: "revoked"}, tenYears.Add(-48 * time.Hour), Revoked},
		"version 1 CRL, clean":            {authority{crl: "good", version1: true}, current, Good},
		"version 1 CRL, revoked":          {authority{crl: "revoked", version1: true}, expired, Revoked},
		"version 1 CRL from someone else": {authority{crl: "good", version1: true, forged: true}, current, Unknown},
	} {
		t.Run(name, func(t *testing.T) {
			address := c.serve(t)
			signedAt := now.Add(-12 * kit.Year)
			signer := top.Issue("Signer", func(cert *x509.Certificate) {
				cert.SerialNumber = big.NewInt(7)
				cert.NotBefore = now.Add(-16 * kit.Year)
				cert.NotAfter = c.ends
				cert.OCSPServer = []string{address + "/ocsp"}
				cert.CRLDistributionPoints = []string{address + "/crl"}
			})
			got := (&Revocations{AllowPrivate: true}).Check(t.Context(), chainOf(poolOf(top), signer, CodeSigning, signedAt), CodeSigning, signedAt)
			if got.Status != c.want {
				t.Errorf("got %+v", got)
			}
		})
	}
}
