package sfnt

import (
	"fmt"

	"github.com/fontseal/fontseal/internal/woff2dir"
)

// parseWOFF2 reads the directory alone. Nothing is decompressed, since no
// signature can be inside.
func parseWOFF2(data []byte) (*Font, error) {
	if _, err := checkWebHeader(data, "WOFF2", woff2dir.HeaderSize); err != nil {
		return nil, err
	}
	d, err := woff2dir.Read(data)
	if err != nil {
		return nil, err
	}
	if len(d.Fonts) > maxMembers {
		return nil, fmt.Errorf("the WOFF2 holds %d fonts; the limit is %d", len(d.Fonts), maxMembers)
	}
	members := make([]Member, len(d.Fonts))
	for i, font := range d.Fonts {
		for _, n := range font.Tables {
			members[i].Tables = append(members[i].Tables, Table{Tag: d.Tables[n].Tag, Length: d.Tables[n].Length})
		}
	}
	return &Font{format: WOFF2, data: data, members: members}, nil
}
