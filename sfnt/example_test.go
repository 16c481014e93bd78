package sfnt_test

import (
	"fmt"
	"log"
	"slices"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/sfnt"
)

func ExampleParse() {
	font, err := sfnt.Parse(goregular.TTF)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(font.Info(0).Name, "fails", len(font.Findings()), "checks")
	for _, table := range font.Members()[0].Tables[:2] {
		fmt.Println(table.Tag, table.Purpose())
	}
	// Output:
	// Go Regular fails 0 checks
	// OS/2 Weight, metrics, embedding
	// cmap Character map
}

func ExampleFont_Repair() {
	font, err := sfnt.Parse(append(slices.Clone(goregular.TTF), 0, 0, 0, 0))
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range font.Findings() {
		fmt.Printf("%s: %s\n", finding.Check, finding.Remedy)
	}
	font, err = font.Repair()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Equal(font.Bytes(), goregular.TTF))
	// Output:
	// spacing: Drop bytes that belong to no table
	// true
}
