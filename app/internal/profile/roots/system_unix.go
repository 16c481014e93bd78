//go:build !windows && !darwin

package roots

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
)

// readSystem returns the system's roots. crypto/x509 would not let them be
// listed, which building a SHA-1 chain needs, so they are read from its places.
func readSystem() (system, error) {
	paths := []string{
		"/etc/ssl/certs/ca-certificates.crt",                // Debian, Ubuntu, Arch
		"/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", // Fedora
		"/etc/ssl/ca-bundle.pem",                            // openSUSE
		"/etc/ssl/cert.pem",                                 // Alpine, the BSDs
	}
	if path := os.Getenv("SSL_CERT_FILE"); path != "" {
		paths = []string{path}
	}
	for _, path := range paths {
		data, err := safefile.Read(path, certfile.MaxSize)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		var certificates [][]byte
		if err == nil {
			certificates, err = certfile.Certificates(data)
		}
		if err != nil {
			return system{}, fmt.Errorf("the system's roots in %s can't be read: %w", path, err)
		}
		return unrestricted(certificates), nil
	}
	return system{}, nil
}
