package source

import (
	"slices"
)

// pairLabels returns the label of each file that has one, and the labels that
// have no file. A name may have changed its letter case or accent form on the way.
func pairLabels(entries []entry) (labels map[string]string, orphans []string) {
	isLabel := func(e entry) bool {
		return !e.IsDir() && HasExtension(e.Name(), LabelExtension) && len(e.Name()) > len(LabelExtension)
	}
	if !slices.ContainsFunc(entries, isLabel) {
		return nil, nil
	}
	exact := map[string]bool{}
	alike := map[string]string{}
	for _, e := range entries {
		if !e.IsDir() {
			exact[e.Name()] = true
			alike[Fold(e.Name())] = e.Name()
		}
	}
	labels = map[string]string{}
	for _, e := range entries {
		if !isLabel(e) {
			continue
		}
		subject := e.Name()[:len(e.Name())-len(LabelExtension)]
		if !exact[subject] {
			subject = alike[Fold(subject)]
		}
		if subject == "" || e.Name() != subject+LabelExtension && exact[subject+LabelExtension] {
			orphans = append(orphans, e.Name())
		} else {
			labels[subject] = e.Name()
		}
	}
	return labels, orphans
}
