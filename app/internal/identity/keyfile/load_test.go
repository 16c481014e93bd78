//go:build unix

package keyfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func newPipe(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "pipe")
	kit.Check(syscall.Mkfifo(path, 0o600))
	return path
}

func TestAKeyComesThroughAPipeThatEnds(t *testing.T) {
	path := newPipe(t)
	go func() { _ = os.WriteFile(path, append(acme.KeyPEM(), acme.CertPEM()...), 0) }()
	key, err := open("", "", path)
	wantAcme(t, key, err)

	large := newPipe(t)
	go func() { _ = os.WriteFile(large, make([]byte, 2*certfile.MaxSize), 0) }()
	if _, err := Load(large); !errors.Is(err, safefile.ErrTooLarge) {
		t.Errorf("too much gives %v", err)
	}
}

func TestAPipeCannotKeepTheReaderWaiting(t *testing.T) {
	path := newPipe(t)
	if _, err := readPipe(path, time.Millisecond, time.Hour); err == nil || !strings.Contains(err.Error(), "no program wrote") {
		t.Errorf("with no writer: %v", err)
	}
	silent := kit.Must(os.OpenFile(path, os.O_RDWR, 0))
	defer func() { _ = silent.Close() }()
	if _, err := readPipe(path, time.Hour, time.Millisecond); err == nil || !strings.Contains(err.Error(), "did not end") {
		t.Errorf("with a silent one: %v", err)
	}
}
