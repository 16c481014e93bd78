package e2e

import (
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// firstRelease is the commit of the first release.
const firstRelease = "872a827"

func TestTheReleasedProgramReadsAStampedLabel(t *testing.T) {
	kit.Need(t, "git", "tar")
	if exec.Command("git", "-C", kit.Root(), "cat-file", "-e", firstRelease+"^{commit}").Run() != nil {
		kit.Skip(t, "the history with commit "+firstRelease)
	}
	source := t.TempDir()
	folder := t.TempDir()
	kit.Run(t, kit.Root(), "git", "archive", "-o", filepath.Join(source, "old.tar"), firstRelease)
	kit.Run(t, source, "tar", "xf", "old.tar")
	old := filepath.Join(folder, "old.exe")
	kit.Run(t, source, "go", "build", "-buildvcs=false", "-ldflags=-w", "-o", old, "./app/fontseal-cli")

	file := kit.Write(folder, "A.woff2", kit.PackWOFF2(kit.Tables()...))
	exits(t, 0, cli(t), "sign", "--key", acmeFile, "--timestamp", serveStamps(t), "--in-place", file)
	says(t, string(kit.Read(file+".label")), `("TimeStamp" "`)
	says(t, exits(t, 0, old, "verify", "--json", "--roots", rootFile, file), `"status":"trusted"`)
	kit.Write("", file, kit.PackWOFF2(kit.Head()))
	says(t, exits(t, 1, old, "verify", "--json", "--roots", rootFile, file), `"status":"modified"`)
}

// BenchmarkAThrottlingServer signs 200 fonts against a server that allows 20
// requests and then five a second, and answers the rest with a bare 429.
func BenchmarkAThrottlingServer(b *testing.B) {
	const fonts, burst, perSecond, limit = 200, 20, 5, 1.2
	var (
		mu              sync.Mutex
		allowance, last = float64(burst), time.Now()
	)
	tsa := kit.NewTSA(b, root.Issue("Test Stamps", kit.Stamping))
	server := kit.Serve(b, func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		allowance = min(burst, allowance+time.Since(last).Seconds()*perSecond)
		last = time.Now()
		allowed := allowance >= 1
		if allowed {
			allowance--
		}
		mu.Unlock()
		if !allowed {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		tsa.Handle(w, r)
	})
	folder, _ := writeCopies(b, fonts, smallFont(1000))
	program := cli(b)
	began := time.Now()
	says(b, exits(b, 0, program, "sign", "--key", acmeFile, "--timestamp", server, "--in-place", folder), "200 signed.")
	took := time.Since(began).Seconds()
	forced := float64(fonts-burst) / perSecond
	fmt.Printf("sign 200 fonts, throttled / what the limit forces: %.1f s / %.1f s = %.2f× (at most %g×)\n", took, forced, took/forced, limit)
	if took > limit*forced {
		b.Error("over the limit")
	}
}
