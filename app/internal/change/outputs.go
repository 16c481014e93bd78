package change

import (
	"maps"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// outputs is the profile's record of what was written to one folder of copies
// that lies inside an input folder. Nothing in a file tells such a copy from an
// original, which may be signed by the same key.
type outputs struct {
	profile.Header
	Folder string `json:"folder"`

	// Files goes by the path from Folder, with Go's escapes, since JSON would mangle a name
	// that is not UTF-8.
	Files map[string]output `json:"files"`

	mu           sync.Mutex
	profile      profile.Profile
	folder, path string
	fresh        map[string]output
}

type output struct {
	Action Action `json:"action"`
	SHA256 string `json:"sha256"`
}

func loadOutputs(p profile.Profile, folder string) *outputs {
	folder = safefile.Resolve(folder)
	o := &outputs{Folder: folder, folder: folder, profile: orUsers(p), fresh: map[string]output{}}
	if o.profile != (profile.Profile{}) {
		o.path = filepath.Join(o.profile.OutputsFolder(), sumOf([]byte(folder))[:32]+".json")
		_ = profile.LoadIfThere(o.path, o) // with no record, whatever is there counts as an original
	}
	return o
}

func (o *outputs) nameOf(t target) string {
	quoted := strconv.Quote(filepath.ToSlash(strings.TrimPrefix(t.resolved, o.folder)))
	return quoted[1 : len(quoted)-1]
}

// wrote reports whether an earlier run of an action left what is at a target.
func (o *outputs) wrote(action Action, t target) bool {
	known := o.Files[o.nameOf(t)]
	return known.Action == action && t.holds(t.then.Size(), known.SHA256)
}

func (o *outputs) add(action Action, t target, sum string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.fresh[o.nameOf(t)] = output{action, sum}
}

func (o *outputs) save() error {
	if len(o.fresh) == 0 || o.path == "" {
		return nil
	}
	return o.profile.Update(o.path, o, func() error {
		if o.Files == nil {
			o.Files = map[string]output{}
		}
		maps.Copy(o.Files, o.fresh)
		return nil
	})
}
