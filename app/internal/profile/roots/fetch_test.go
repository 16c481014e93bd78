package roots

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAFetchGetsTheRootsForFontsAndThenOnlyWhatIsNew(t *testing.T) {
	s := newStore(t)
	mirror := mirrorOf(t, now.Add(-day), usual...)
	var steps [][2]int
	result := kit.Must(s.Fetch(t.Context(), sourceAt(mirror.URL), func(done, total int) { steps = append(steps, [2]int{done, total}) }))
	wantRoots(t, s, "Pinned Code Stamps")
	if asked := mirror.Asked(); len(asked) != 4 || slices.Contains(asked, kit.RootFile(forWeb.Cert())) {
		t.Errorf("it asked for %q", asked)
	}
	if !slices.Equal(steps, [][2]int{{1, 3}, {2, 3}, {3, 3}}) || !strings.Contains(result.Summary, "3 roots") || result.Missed != nil {
		t.Errorf("got %+v after the steps %v", result, steps)
	}

	newcomer := kit.NewRoot("Newcomer").Cert()
	mirror.Put("authroot.stl", listOf(now, usual[0], usual[2], kit.Listed{Cert: newcomer}))
	mirror.Put(kit.RootFile(newcomer), newcomer.Raw)
	result = kit.Must(fetchFrom(t, s, mirror.URL))
	wantRoots(t, s, "Pinned Stamps Newcomer")
	if asked := mirror.Asked(); !slices.Equal(asked, []string{"authroot.stl", kit.RootFile(newcomer)}) || !strings.Contains(result.Summary, "(1 new)") {
		t.Errorf("it asked for %q, and says %q", asked, result.Summary)
	}
}

func TestARootThatCannotBeHadIsNamedAndTheRestAreKept(t *testing.T) {
	for name, c := range map[string]struct {
		served []byte
		why    string
	}{
		"it is missing":      {nil, "404"},
		"it is a namesake":   {kit.NewRoot("Code").Cert().Raw, "something other"},
		"it is cut off":      {forCode.Cert().Raw[:100], "something other"},
		"it is a login page": {bytes.Repeat([]byte("<html>"), 10000), "larger than the limit"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStore(t)
			mirror := mirrorOf(t, now, usual...)
			mirror.Put(kit.RootFile(forCode.Cert()), c.served)
			result := kit.Must(fetchFrom(t, s, mirror.URL))
			wantRoots(t, s, "Pinned Stamps")
			if missed := strings.Join(result.Missed, "\n"); !strings.HasPrefix(missed, "“Code”") || !strings.Contains(missed, c.why) || !strings.Contains(result.Summary, "1 could not be had") {
				t.Errorf("got %+v", result)
			}

			mirror.Put(kit.RootFile(forCode.Cert()), forCode.Cert().Raw)
			kit.Must(fetchFrom(t, s, mirror.URL))
			wantRoots(t, s, "Pinned Code Stamps")
		})
	}
}

func TestWhatChangesNothing(t *testing.T) {
	date := now.Add(-day)
	intruder := kit.NewRoot("Intruder")
	entries := append(slices.Clone(usual), kit.Listed{Cert: intruder.Cert()})
	later := listOf(now, entries...)
	forger := kit.NewRoot("Pinned").Issue("Publisher", kit.ListSigning)
	for name, c := range map[string]struct {
		list    []byte
		problem string
	}{
		"a list older by a second": {listOf(date.Add(-time.Second), entries...), "older than the stored one"},
		"an altered list":          {bytes.Replace(later, kit.OID(kit.UsageWeb), kit.OID(kit.UsageCode), 1), "altered"},
		"someone else's list":      {kit.RootList(forger, kit.UsageListSigning, now, entries...), "not Microsoft's"},
		"a list that is cut off":   {later[:len(later)/2], "damaged"},
		"no list":                  {nil, "404"},
		"a web page":               {[]byte("<html>Please sign in</html>"), "holds no certificate"},
		"a list of absent roots":   {listOf(now, kit.Listed{Cert: kit.NewRoot("Absent").Cert()}), "none of the list's roots"},
	} {
		t.Run(name, func(t *testing.T) {
			s := fetched(t, date, usual...)
			kit.Must(s.Add(FromMicrosoft, forWeb.Cert()))
			before := slices.Concat(kit.Read(s.microsoftPath()), kit.Read(s.path()))
			_, err := fetchFrom(t, s, kit.NewMirror(t, c.list, pinned.Cert(), intruder.Cert()).URL)
			wantProblem(t, err, c.problem)
			if !bytes.Equal(slices.Concat(kit.Read(s.microsoftPath()), kit.Read(s.path())), before) {
				t.Error("the store was changed")
			}
		})
	}
}

func TestAMirrorCannotSwapThePinnedRoot(t *testing.T) {
	s := newStore(t)
	namesake := kit.NewRoot("Pinned")
	mirror := kit.NewMirror(t, kit.RootList(namesake.Issue("Publisher", kit.ListSigning), kit.UsageListSigning, now, usual...), forCode.Cert())
	mirror.Put(kit.RootFile(pinned.Cert()), namesake.Cert().Raw)
	_, err := fetchFrom(t, s, mirror.URL)
	wantProblem(t, err, "the root that vouches for the list")
	wantRoots(t, s, "")
}

func TestCancellingChangesNothing(t *testing.T) {
	s := newStore(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := s.Fetch(ctx, sourceAt(mirrorOf(t, now, usual...).URL), func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantRoots(t, s, "")
}

func TestAFewRequestsRunAtATime(t *testing.T) {
	files := map[string][]byte{kit.RootFile(pinned.Cert()): pinned.Cert().Raw}
	var entries []kit.Listed
	for i := range 5 * parallelRequests {
		root := kit.NewRoot(fmt.Sprint("Root ", i)).Cert()
		entries = append(entries, kit.Listed{Cert: root})
		files[kit.RootFile(root)] = root.Raw
	}
	files["authroot.stl"] = listOf(now, entries...)
	var (
		mu                   sync.Mutex
		asked, running, most int
		full                 = make(chan struct{})
	)
	address := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		asked++
		running++
		most = max(most, running)
		forRoot := asked > 2 // the list and the pinned root come first
		if asked == 2+parallelRequests {
			close(full)
		}
		mu.Unlock()
		if forRoot {
			select {
			case <-full:
			case <-r.Context().Done():
			}
		}
		mu.Lock()
		running--
		mu.Unlock()
		_, _ = w.Write(files[path.Base(r.URL.Path)])
	})
	result := kit.Must(fetchFrom(t, newStore(t), address+"/authroot.stl"))
	mu.Lock()
	defer mu.Unlock()
	if most != parallelRequests || result.Missed != nil {
		t.Errorf("%d ran at once, and gave %+v", most, result)
	}
}

// Both mirrors have the same file name, so only the content tells.
func TestAPlainListReplacesItsEarlierCopyAndGivesWayToASignedOne(t *testing.T) {
	s := newStore(t)
	mine := kit.NewRoot("Mine")
	kit.Must(s.Add(FromFile("mine.pem"), mine.Cert()))
	kit.Must(fetchFrom(t, s, kit.NewMirror(t, append(forStamps.CertPEM(), mine.CertPEM()...)).URL))
	wantRoots(t, s, "Mine Stamps")
	kit.Must(fetchFrom(t, s, kit.NewMirror(t, forWeb.CertPEM()).URL))
	wantRoots(t, s, "Mine Web")
	wantProblem(t, problemOf(s, system{}, forWeb.Issue("Signer"), now), "")

	kit.Must(fetchFrom(t, s, mirrorOf(t, now, usual...).URL))
	wantRoots(t, s, "Mine Pinned Code Stamps")
}

func TestAPlainListNeedsAProtectedAddress(t *testing.T) {
	for address, problem := range map[string]string{
		"https://mirror.example/roots": "", "http://127.0.0.1/roots": "", "http://[::1]/roots": "", "http://mirror.example/roots": "https only",
	} {
		_, err := newStore(t).keepPlain(kit.Must(url.Parse(address)), forCode.CertPEM())
		wantProblem(t, err, problem)
	}
}

func TestAVersion1ProfileOpensWholeUntilTheFirstFetch(t *testing.T) {
	s := newStore(t)
	entry := func(source string, root *x509.Certificate) string {
		return fmt.Sprintf(`{"source": %q, "certificate": %q}`, source, base64.StdEncoding.EncodeToString(root.Raw))
	}
	mine := kit.NewRoot("Mine")
	dropped := kit.NewRoot("Dropped")
	kit.Write(s.Profile.Config, "roots.json", fmt.Appendf(nil, `{"version": 1, "roots": [%s, %s, %s]}`,
		entry("Microsoft's list", dropped.Cert()), entry("the file mine.pem", mine.Cert()), entry("Microsoft's list", forCode.Cert())))
	wantRoots(t, s, "Dropped Mine Code")
	wantProblem(t, problemOf(s, system{}, dropped.Issue("Signer"), now), "")

	kit.Must(fetchFrom(t, s, mirrorOf(t, now, usual...).URL))
	wantRoots(t, s, "Mine Pinned Code Stamps")
	wantProblem(t, problemOf(s, system{}, dropped.Issue("Signer"), now), "not among the trusted roots")
	wantProblem(t, problemOf(s, system{}, mine.Issue("Signer"), now), "")
}

func TestMicrosoftsOwnListIsFetchedUnderThePin(t *testing.T) {
	s := newStore(t)
	roots := kit.Certificates(kit.Read(kit.Shared(t, "corpus/roots.pem")))
	mirror := kit.NewMirror(t, kit.Read(kit.Shared(t, "cases/files/authroot.stl")), roots...)
	result := kit.Must(s.Fetch(t.Context(), MicrosoftAt(mirror.URL, ""), func(int, int) {}))
	if want := "Now trusting 7 roots of Microsoft's list of 22 April 2026 (7 new); 364 could not be had."; result.Summary != want {
		t.Errorf("got %q", result.Summary)
	}
}
