package roots

import (
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// Bundle is the certificates of a file or a download.
type Bundle struct {
	Certificates []*x509.Certificate
	Skipped      []error // one for each certificate that can't be read
}

// Added says what came of trusting the bundle, given how many were new.
func (b Bundle) Added(added int) string {
	sentence := fmt.Sprintf("Now trusting %s (%d new)", text.Count(len(b.Certificates), "certificate"), added)
	if len(b.Skipped) > 0 {
		sentence += fmt.Sprintf("; %d could not be read", len(b.Skipped))
	}
	return sentence + "."
}

// ReadFile reads a file of certificates.
func ReadFile(path string) (Bundle, error) {
	data, err := safefile.Read(path, certfile.MaxSize)
	if err != nil {
		return Bundle{}, fmt.Errorf("%s: %w", path, err)
	}
	return parse(path, data)
}

func parse(source string, data []byte) (b Bundle, err error) {
	all, err := certfile.Certificates(data)
	for i, der := range all {
		if cert, err := certfile.Parse(der); err == nil {
			b.Certificates = append(b.Certificates, cert)
		} else {
			b.Skipped = append(b.Skipped, fmt.Errorf("certificate %d was skipped: %w", i+1, err))
		}
	}
	if err == nil && len(b.Certificates) == 0 {
		err = errors.New("none of its certificates can be read")
	}
	if err != nil {
		return b, fmt.Errorf("%s: %w", source, err)
	}
	return b, nil
}
