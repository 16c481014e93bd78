// Command fontseal opens the FontSeal window, with any fonts and folders that
// are named as arguments.
//
//go:debug x509negativeserial=1
//go:debug rsa1024min=0
package main

import (
	"os"

	"github.com/fontseal/fontseal/app/ui"
)

func main() { os.Exit(ui.Main(os.Args[1:])) }
