package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWhereTheSealIsOrWouldGo(t *testing.T) {
	const label = "SHA256SUMS.label"
	for _, c := range []struct {
		names           []string
		inFolder, inZip string
		sealed          bool
	}{
		{[]string{"A.ttf"}, "", "", false},
		{[]string{"Acme/A.ttf", "__MACOSX/Acme/._A.ttf"}, "", "Acme/", false},
		{[]string{"Acme/A.ttf", "Web/A.woff"}, "", "", false},
		{[]string{label, "Acme/" + label}, "", "", true},
		{[]string{"a/b/.c/" + label, "a/b/.c/A.ttf", "a/.DS_Store"}, "a/b/.c/", "a/b/.c/", true},
		{[]string{"Order/Acme/" + label, "Order/.note"}, "", "Order/", false},
		{[]string{"Acme/" + label, "Acme 2/A.ttf"}, "", "", false},
		{[]string{"Acme/" + label, "Beta/" + label}, "", "", false},
	} {
		inFolder := map[string]string{}
		inZip := map[string][]byte{}
		for _, name := range c.names {
			inFolder["d/"+name] = ""
			inZip[name] = nil
		}
		if tree := treeOf(t, files(inFolder)); tree.Seal != "d/"+c.inFolder+"SHA256SUMS" || tree.Sealed != c.sealed {
			t.Errorf("a folder of %q: %s, sealed %t", c.names, tree.Seal, tree.Sealed)
		}
		if tree := treeOf(t, zipOf(inZip)); tree.Seal != c.inZip+"SHA256SUMS" || tree.Sealed != c.sealed {
			t.Errorf("a zip of %q: %s, sealed %t", c.names, tree.Seal, tree.Sealed)
		}
	}
}

func TestAListIsReadOnceForAllItsNamedFolders(t *testing.T) {
	tree := files(map[string]string{
		"d/SHA256SUMS": listOf("a/1.txt", "a/2.txt", "ab/3.txt", "b/4.txt"), "d/SHA256SUMS.label": "",
		"d/a/1.txt": "", "d/ab/3.txt": "", "d/b/4.txt": "",
	})
	var opened []string
	got := found(everything.FindIn(t.Context(), watchedFS{tree, &opened}, []string{"d/a", "d/ab", "d/b"}).Inputs)
	if !slices.Equal(got, []string{"1.txt", "2.txt (missing)", "3.txt", "4.txt"}) || !slices.Equal(opened, []string{"d/SHA256SUMS"}) {
		t.Errorf("found %q, having opened %q", got, opened)
	}
}

func TestAllTheListsOfAZipShareOneBudget(t *testing.T) {
	lines := func(n int) []byte {
		var list []byte
		for i := range n {
			list = fmt.Appendf(list, "%064d  %x\n", 0, i)
		}
		return list
	}
	long := strings.Repeat(strings.Repeat("a", 200)+"/", 15)
	for want, lists := range map[string]map[string][]byte{
		"paths of the files":    {long: lines(1000), "b/" + long: lines(1000)},
		"limit of 150000 lines": {"a/": []byte(strings.Repeat("\n", 80_000)), "b/": []byte(strings.Repeat("\n", 80_000))},
		"missing are more":      {"": lines(maxMissing + 1)},
	} {
		contents := map[string][]byte{}
		for folder, list := range lists {
			contents[folder+"SHA256SUMS"] = list
			contents[folder+"SHA256SUMS.label"] = nil
		}
		err := everything.TreeIn(t.Context(), zipOf(contents), "d").Err
		if !errors.Is(err, ErrOverBudget) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWhatWasSavedInPlaceOfAZipIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"<!DOCTYPE html><title>Sign in</title><svg>":                           "a web page",
		"\uFEFF\r\n<!-- proxy -->\n<HTML><HEAD>":                               "a web page",
		"\xFF\xFE<\x00h\x00t\x00m\x00l\x00>\x00":                               "a web page",
		`<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>`:        "a web page",
		"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n": "Git LFS",
		"":                                   "is empty",
		"<svg><title>A</title></svg>":        "this is neither.",
		string(kit.Font(kit.Tables()...)):    "this is neither.",
		"Write <html> at the top of a page.": "this is neither.",
	} {
		err := everything.TreeIn(t.Context(), files(map[string]string{"Acme.zip": content}), "Acme.zip").Err
		if !errors.Is(err, ErrNoRelease) || !strings.Contains(err.Error()+".", want) {
			t.Errorf("%.40q gives %v, want %q", content, err, want)
		}
	}
}
