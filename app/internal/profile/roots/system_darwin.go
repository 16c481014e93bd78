package roots

import (
	"fmt"
	"os/exec"

	"github.com/fontseal/fontseal/internal/certfile"
)

// readSystem returns the roots that Apple ships. crypto/x509 asks macOS
// only about TLS. Other keychains are left out, since a certificate's being in
// one does not mean that it is trusted.
func readSystem() (system, error) {
	data, err := exec.Command("/usr/bin/security", "find-certificate", "-a", "-p", "/System/Library/Keychains/SystemRootCertificates.keychain").Output()
	var certificates [][]byte
	if err == nil {
		certificates, err = certfile.Certificates(data)
	}
	if err != nil {
		return system{}, fmt.Errorf("the system's roots can't be read: %w", err)
	}
	return unrestricted(certificates), nil
}
