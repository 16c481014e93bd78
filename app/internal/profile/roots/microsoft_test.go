package roots

import (
	"bytes"
	"encoding/asn1"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The sample must never be edited or made anew: a later format gets its own.
func TestFormat1OfTheStoredListStillOpens(t *testing.T) {
	s := newStore(t)
	kit.Write(s.Profile.Config, "microsoft-roots.der", kit.Read("testdata/microsoft-roots-1.der"))
	wantRoots(t, s, "Pinned Code Stamps")
	list := kit.Must(s.Microsoft())
	if !strings.HasPrefix(list.Age(), "Microsoft's list is from 1 June 2026") || list.fetched.Format(time.DateOnly) != "2026-12-21" {
		t.Errorf("%s It was fetched on %v.", list.Age(), list.fetched)
	}
	want := trust.Terms{
		CodeSigning:  trust.Term{LastIssue: time.Date(2019, 3, 1, 0, 0, 0, 0, time.UTC)},
		TimeStamping: trust.Term{Excluded: true},
		Disabled:     time.Date(2021, 2, 1, 0, 0, 0, 0, time.UTC),
	}
	if got := kit.Must(s.beside(system{}))[1].Terms; got != want {
		t.Errorf("the terms are %+v", got)
	}
}

func TestADamagedListIsReplacedAndALaterFormatIsKept(t *testing.T) {
	sound := kit.Read("testdata/microsoft-roots-1.der")
	for name, c := range map[string]struct {
		stored  []byte
		problem string
		kept    bool
	}{
		"empty":          {nil, "get Microsoft's roots again", false},
		"cut off":        {sound[:len(sound)-1], "get Microsoft's roots again", false},
		"a later format": {kit.Must(asn1.Marshal(struct{ Version, Other int }{2, 7})), "later FontSeal", true},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStore(t)
			kit.Write("", s.microsoftPath(), c.stored)
			kit.Must(s.Add(FromFile("web.pem"), forWeb.Cert()))
			all, err := s.beside(system{})
			wantProblem(t, err, c.problem)
			if len(all) != 1 {
				t.Errorf("%d roots are trusted, where the user's own should be", len(all))
			}
			_, err = fetchFrom(t, s, mirrorOf(t, now, usual...).URL)
			if (err != nil) != c.kept || bytes.Equal(kit.Read(s.microsoftPath()), c.stored) != c.kept {
				t.Errorf("a fetch gives %v", err)
			}
		})
	}
}

func TestAFetchIsSuggestedOnlyWhereItCanHelp(t *testing.T) {
	stored := func(age, sinceFetch time.Duration) Microsoft {
		list := kit.Must(trust.ParseList(listOf(now.Add(-age), usual...)))
		return Microsoft{list: list, fetched: now.Add(-sinceFetch), certificates: [][]byte{forCode.Cert().Raw}}
	}
	private := kit.NewRoot("Private")
	for name, c := range map[string]struct {
		list       Microsoft
		root       kit.Party
		old, helps bool
	}{
		"never fetched":          {Microsoft{}, private, false, true},
		"a root that was had":    {stored(day, day), forCode, false, false},
		"a root that was missed": {stored(day, day), forStamps, false, true},
		"a root for web sites":   {stored(day, day), forWeb, false, false},
		"nearly old":             {stored(oldAge-day, oldAge-day), private, false, false},
		"old":                    {stored(oldAge+day, restAfterFetch+day), private, true, true},
		"old, but just fetched":  {stored(oldAge+day, restAfterFetch-day), private, true, false},
	} {
		old := strings.Contains(c.list.Age(), "newer one")
		helps := c.list.MayBring(c.root.Cert().RawSubject)
		if old != c.old || c.list.Old() != c.old || helps != c.helps {
			t.Errorf("%s: old is %t, and a fetch helps is %t", name, old, helps)
		}
	}
}
