package e2e

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkStartUp gives what the services' libraries add to every run, against a
// build from whose table of kinds they are struck out.
func BenchmarkStartUp(b *testing.B) {
	const (
		runs    = 201
		limitMS = 5
	)
	folder := b.TempDir()
	table := filepath.Join(kit.Root(), "app/internal/identity/kinds.go")
	struck := regexp.MustCompile(`.*\b(artifact|vault|awskms)\b.*`).ReplaceAll(kit.Read(table), nil)
	overlay := kit.Must(json.Marshal(map[string]map[string]string{"Replace": {table: kit.Write(folder, "kinds.go", struck)}}))
	programs := []string{cli(b), build(b, "fontseal-cli-bare", "./app/fontseal-cli", "GOFLAGS=-overlay="+kit.Write(folder, "overlay.json", overlay))}
	var times [2][]float64
	for range runs {
		for i, program := range programs {
			command := exec.Command(program, "--version")
			kit.Check(command.Run())
			times[i] = append(times[i], 1000*(command.ProcessState.UserTime()+command.ProcessState.SystemTime()).Seconds())
		}
	}
	with := slices.Sorted(slices.Values(times[0]))[runs/2]
	without := slices.Sorted(slices.Values(times[1]))[runs/2]
	fmt.Printf("processor time to start, with / without the services: %.1f ms / %.1f ms (at most %d ms more)\n", with, without, limitMS)
	if with-without > limitMS {
		b.Error("over the limit")
	}
}
