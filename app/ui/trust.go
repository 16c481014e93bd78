package ui

import "github.com/fontseal/fontseal/app/internal/roots"

func (w *window) confirmTrust(source string, bundle roots.Bundle) {
	w.trust.confirmTrust(source, bundle)
}
