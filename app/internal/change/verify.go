package change

import (
	"errors"
	"fmt"
	"maps"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// verify reads the bytes that are about to be written as a stranger would.
func (r *run) verify(before *sfnt.Font, file []byte) error {
	after, err := sfnt.Parse(file)
	if err != nil {
		return fmt.Errorf("the result would be unreadable (%w)", err)
	}
	same := len(after.Members()) == len(before.Members())
	for i := 0; same && i < len(before.Members()); i++ {
		same = maps.Equal(contents(before.Members()[i]), contents(after.Members()[i]))
	}
	var good bool
	switch status := dsig.Verify(after, dsig.VerifyOptions{}).Status; r.Action {
	case Repair:
		good = len(after.Findings()) == 0
	case Remove:
		good = status == dsig.Unsigned
	case Placeholder:
		good = status == dsig.Placeholder
	default:
		good = status.Intact()
	}
	if !same || !good {
		return errors.New("the result did not pass its own verification")
	}
	return nil
}

// contents gives the length and sum of each table that no action may change.
func contents(member sfnt.Member) map[string][2]uint32 {
	tables := map[string][2]uint32{}
	for _, t := range member.Tables {
		if t.Tag != "DSIG" {
			tables[t.Tag] = [2]uint32{t.Length, t.Computed}
		}
	}
	return tables
}
