package e2e

import (
	"regexp"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheOldestMacOSThatWeNameIsThatOfTheGoWhichBuildsTheApp(t *testing.T) {
	find := func(file, pattern string) string {
		found := regexp.MustCompile(pattern).FindSubmatch(kit.Read(kit.Root(), file))
		if found == nil {
			t.Fatalf("%s lacks %s", file, pattern)
		}
		return string(found[1])
	}
	goVersion := find(".github/workflows/build.yml", `(?s)\n  macos:.*?go-version: "?([^"\s]+)`)
	needed := find("scripts/app", `\ngo`+regexp.QuoteMeta(goVersion)+`\*\) oldest=(\d+)`)
	if named := find("docs/install.md", `You need macOS (\d+)`); named != needed {
		t.Errorf("the manual names macOS %s, but Go %s needs %s", named, goVersion, needed)
	}
}
