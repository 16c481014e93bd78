// Package bidi puts a line that mixes right-to-left and left-to-right text in the
// order in which it is seen.
//
// It is for text without directional controls, which text.Visible spells out.
package bidi

import (
	"regexp"
	"slices"

	uax9 "github.com/go-text/typesetting/bidi"
	classes "golang.org/x/text/unicode/bidi"
)

// Run is the part of a line from Start up to End, which has one direction.
type Run struct {
	Start, End  int
	RightToLeft bool
}

func classOf(r rune) classes.Class {
	properties, _ := classes.LookupRune(r)
	return properties.Class()
}

// StartsRightToLeft reports the direction of a line's first letter.
func StartsRightToLeft(line []rune) bool {
	for _, r := range line {
		switch classOf(r) {
		case classes.L:
			return false
		case classes.R, classes.AL:
			return true
		}
	}
	return false
}

// Runs returns a line's runs from left to right, by the Unicode Bidirectional
// Algorithm. rightToLeft is the direction of the line as a whole.
func Runs(line []rune, rightToLeft bool) []Run {
	if rightToLeft {
		runs := logicalRuns(line, uax9.RightToLeft)
		slices.Reverse(runs)
		return runs
	}
	// Right-to-left runs change places with the numbers among them, and all else
	// stays. go-text does not say where such a number ends and the rest begins.
	inNumber := findNumbers(line)
	var runs, reversing []Run
	flush := func() {
		slices.Reverse(reversing)
		runs = append(runs, reversing...)
		reversing = nil
	}
	for _, run := range logicalRuns(line, uax9.LeftToRight) {
		if run.RightToLeft {
			reversing = append(reversing, run)
			continue
		}
		for _, part := range splitWhereChanging(run, inNumber) {
			if inNumber[part.Start] {
				reversing = append(reversing, part)
			} else {
				flush()
				runs = append(runs, part)
			}
		}
	}
	flush()
	return runs
}

func logicalRuns(line []rune, direction uax9.Direction) []Run {
	var paragraph uax9.Paragraph
	found := paragraph.Segment(line, direction)
	runs := make([]Run, found.NumRuns())
	for i := range runs {
		run := found.Run(i)
		runs[i] = Run{run.Start, run.End, !run.IsLeftToRight()}
	}
	return runs
}

func splitWhereChanging(run Run, property []bool) []Run {
	var parts []Run
	start := run.Start
	for i := start + 1; i <= run.End; i++ {
		if i == run.End || property[i] != property[start] {
			parts = append(parts, Run{Start: start, End: i})
			start = i
		}
	}
	return parts
}

// number is the algorithm's rules W4 and W5, over a letter for each character's
// class: European digit, Arabic digit, Sign, Comma, Terminator such as "%".
var number = regexp.MustCompile(`(T*E+([SC]E+)*T*)+|A+(CA+)*`)

// findNumbers marks the characters of the numbers that count as part of
// right-to-left text.
func findNumbers(line []rune) []bool {
	letters := make([]byte, len(line))
	lastLetter := classes.L
	for i, r := range line {
		letters[i] = '-'
		switch class := classOf(r); class {
		case classes.L, classes.R, classes.AL:
			lastLetter = class
		case classes.EN:
			letters[i] = digitAfter(lastLetter)
		case classes.AN:
			letters[i] = 'A'
		case classes.ES:
			letters[i] = 'S'
		case classes.CS:
			letters[i] = 'C'
		case classes.ET:
			letters[i] = 'T'
		case classes.NSM, classes.BN:
			letters[i] = letters[max(i-1, 0)]
		}
	}
	inNumber := make([]bool, len(line))
	for _, match := range number.FindAllIndex(letters, -1) {
		for i := match[0]; i < match[1]; i++ {
			inNumber[i] = true
		}
	}
	return inNumber
}

// digitAfter is rules W2 and W7: a European digit goes by the letter before it.
func digitAfter(letter classes.Class) byte {
	switch letter {
	case classes.R:
		return 'E'
	case classes.AL:
		return 'A'
	}
	return '-'
}
