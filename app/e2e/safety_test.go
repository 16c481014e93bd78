//go:build linux

package e2e

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func leftovers(folder string) []string { return kit.Must(filepath.Glob(folder + "/.fontseal-*")) }

func TestKilledMidBatchEveryFontIsOldOrWhollySigned(t *testing.T) {
	font := smallFont(2 << 20)
	for try := 0; try < 50; try++ {
		folder, paths := writeCopies(t, 24, font)
		signing := exec.Command(cli(t), "sign", "--key", acmeFile, "--in-place", folder)
		kit.Check(signing.Start())
		writing := func() bool {
			return len(leftovers(folder)) > 0 && kit.Must(os.Stat(paths[0])).Size() != int64(len(font))
		}
		for deadline := time.Now().Add(5 * time.Second); !writing() && time.Now().Before(deadline); {
			time.Sleep(100 * time.Microsecond)
		}
		kit.Check(signing.Process.Kill())
		_ = signing.Wait()
		for _, path := range paths {
			if !bytes.Equal(kit.Read(path), font) {
				exits(t, 0, cli(t), "verify", "--roots", rootFile, path)
			}
		}
		if len(leftovers(folder)) == 0 {
			continue // the kill fell between two writes
		}
		says(t, exits(t, 0, cli(t), "sign", "--key", acmeFile, "--in-place", folder), "signed")
		if left := leftovers(folder); len(left) > 0 {
			t.Errorf("the next run left %q", left)
		}
		return
	}
	t.Fatal("no kill fell in the middle of a write")
}

func TestAFullOrReadOnlyDiskLeavesTheFontUntouched(t *testing.T) {
	if exec.Command("unshare", "-rm", "mount", "-t", "tmpfs", "none", t.TempDir()).Run() != nil {
		kit.Skip(t, "the right to mount a small disk in a private namespace")
	}
	_, fonts := writeCopies(t, 1, smallFont(600<<10))
	for message, prepare := range map[string]string{"the disk is full": "true", "the folder is read-only": "mount -o remount,ro,bind $1"} {
		script := `mount -t tmpfs -o size=1m none $1 && cp $2 $1/A.ttf && ` + prepare + ` || exit 9
			$3 sign --key $4 --in-place $1; status=$?
			cmp $2 $1/A.ttf && test "$(ls -A $1)" = A.ttf && exit $status; exit 8`
		says(t, exits(t, 1, "unshare", "-rm", "sh", "-c", script, "sh", t.TempDir(), fonts[0], cli(t), acmeFile), message)
	}
}

func TestFilesPastALimitAreRefusedUnderACapOnMemoryAndTime(t *testing.T) {
	folder := t.TempDir()
	be := binary.BigEndian
	withWord := func(data []byte, at int, value uint32) []byte {
		be.PutUint32(data[at:], value)
		return data
	}
	// Every member of this collection is the one directory of a thousand tables.
	sameDirectory := func(members int) []byte {
		tables := []kit.Table{kit.Head()}
		for i := range 1000 {
			tables = append(tables, kit.Table{Tag: fmt.Sprintf("%04d", i)})
		}
		offsets := bytes.Repeat(be.AppendUint32(nil, uint32(12+4*members)), members)
		return append(append(be.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), uint32(members)), offsets...), kit.Font(tables...)...)
	}
	withDSIG := func(packet []byte) []byte {
		header := kit.Must(binary.Append(nil, be, []uint32{1, 1<<16 | 1, 1, uint32(8 + len(packet)), 20, 0, uint32(len(packet))}))
		return kit.Font(append(kit.Tables(), kit.Table{Tag: "DSIG", Data: append(header, packet...)})...)
	}
	huge := kit.Write(folder, "huge.ttf", smallFont(0))
	kit.Check(os.Truncate(huge, 64<<30))
	pipe := filepath.Join(folder, "pipe.ttf")
	kit.Check(syscall.Mkfifo(pipe, 0o600))
	kit.Write(folder, "deep.zip.label", []byte(`(PICS-1.1 "http://example.com" labels extension `+strings.Repeat("(", 500000)))
	kit.Write(folder, "long.zip.label", bytes.Repeat([]byte("(PICS-1.1 "), 1<<20))

	for path, want := range map[string]string{
		huge: "the limit is 1024 MB", pipe: "a pipe or a device", "/dev/zero": "a pipe or a device",
		kit.Write(folder, "tables.ttf", withWord(smallFont(2<<20), 4, 0xFFFF0000)):         "limit",
		kit.Write(folder, "members.ttc", sameDirectory(100000)):                            "limit",
		kit.Write(folder, "records.ttc", sameDirectory(8000)):                              "limit",
		kit.Write(folder, "bomb.woff", kit.WOFF(smallFont(200<<20), "", "")):               "limit",
		kit.Write(folder, "large.ttf", withDSIG(make([]byte, 2<<20))):                      "limit",
		kit.Write(folder, "nested.ttf", withDSIG(bytes.Repeat([]byte{0x30, 0x80}, 4<<16))): "nested",
		kit.Write(folder, "deep.zip", nil):                                                 "nested",
		kit.Write(folder, "long.zip", nil):                                                 "limit",
	} {
		out, err := exec.Command("sh", "-c", `ulimit -d 200000 && ulimit -t 2 && exec timeout 30 "$@"`, "sh", cli(t), "verify", path).CombinedOutput()
		if err == nil || !strings.Contains(strings.ReplaceAll(string(out), path, ""), want) || strings.Contains(string(out), "goroutine") {
			t.Errorf("%s: %v, and no %q in: %.500s", filepath.Base(path), err, want, out)
		}
	}
}

func TestCopiesRunningAtOnceLoseNothing(t *testing.T) {
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	t.Setenv("FONTSEAL_PASSWORD", password)
	const copies = 6
	program := cli(t)
	keys := t.TempDir()
	fonts, _ := writeCopies(t, 30, smallFont(50<<10))
	var all sync.WaitGroup
	for i := range copies {
		p := root.Issue(fmt.Sprint("Foundry ", i))
		key := kit.Write(keys, fmt.Sprint(i, ".key"), p.KeyPEM())
		cert := kit.Write(keys, fmt.Sprint(i, ".crt"), p.CertPEM())
		for _, args := range [][]string{{"identity", "import", key, cert}, {"trust", "add", "--yes", cert}} {
			all.Go(func() {
				if out, err := exec.Command(program, args...).CombinedOutput(); err != nil {
					t.Errorf("%q: %v\n%s", args, err, out)
				}
			})
		}
		// A copy refuses a font that another replaced under it, so any may fail.
		all.Go(func() {
			_ = exec.Command(program, "sign", "--key", key, "--cert", cert, "--replace", "--in-place", fonts).Run()
		})
	}
	all.Wait()
	for _, kind := range []string{"identity", "trust"} {
		if out := exits(t, 0, program, kind, "list"); strings.Count(out, "Foundry") != copies {
			t.Errorf("%s list shows:\n%s", kind, out)
		}
	}
	exits(t, 0, program, "verify", fonts)
}
