package identity

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/fetch"
)

// The addresses come from certificates, hence the limits.
const (
	maxAddresses    = 3 // for one certificate
	maxDownloads    = 4 // one above the other
	maxDownloadSize = 256 << 10
	downloadTimeout = 15 * time.Second
)

// Downloader gets intermediates from the addresses in certificates.
type Downloader struct {
	AllowPrivate bool   // permits addresses on this computer and on private networks
	Proxy        string // empty for the environment's
}

// Missing downloads the intermediates that known lacks, and checks that each signed
// the one below it. With an error it still returns those that it got.
func (d Downloader) Missing(ctx context.Context, known []*x509.Certificate, roots func() *trust.Pool) (found []*x509.Certificate, err error) {
	for range maxDownloads {
		advice := Assess(keys.Kind{}, chained(slices.Concat(known, found)).Known(), roots)
		child := advice.NeedsIssuer
		if child == nil || advice.mayBeRoot && len(child.IssuingCertificateURL) == 0 {
			break
		}
		issuers, err := d.issuersOf(ctx, child)
		if err != nil {
			return found, fmt.Errorf("the issuer of “%s” could not be downloaded: %w", trust.Name(child), err)
		}
		found = append(found, issuers...)
	}
	return found, nil
}

func (d Downloader) issuersOf(ctx context.Context, child *x509.Certificate) (issuers []*x509.Certificate, err error) {
	client := fetch.Client{Timeout: downloadTimeout, MaxSize: maxDownloadSize, PublicOnly: !d.AllowPrivate, Proxy: d.Proxy}
	err = errors.New("the certificate names no address for it")
	for _, address := range child.IssuingCertificateURL[:min(len(child.IssuingCertificateURL), maxAddresses)] {
		var data []byte
		if data, err = client.Get(ctx, address); err != nil {
			continue
		}
		all, _ := certfile.Certificates(data)
		for _, der := range all {
			if cert, err := certfile.Parse(der); err == nil && keys.Current(cert) && keys.Issued(cert, child) {
				issuers = append(issuers, cert)
			}
		}
		if issuers != nil {
			return issuers, nil
		}
		err = errors.New("what its address holds is not the issuer's current certificate")
	}
	return nil, err
}
