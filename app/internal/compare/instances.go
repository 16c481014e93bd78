package compare

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// atEachInstance moves both fonts to the new one's named instances and to the ends of
// its axes, as far as both can go, and then back. For static fonts it does nothing.
func (d *drawings) atEachInstance(visit func(instance string) error) error {
	oldSpace, newSpace := d.old.font.DesignSpace(), d.new.font.DesignSpace()
	defer func() {
		_ = d.old.font.MoveTo(oldSpace.Default()) // the way to the default is always open
		_ = d.new.font.MoveTo(newSpace.Default())
	}()
	visited := map[string]bool{fmt.Sprint(oldSpace.Default(), newSpace.Default()): true}
	for _, instance := range instancesAndEnds(newSpace) {
		oldPlace, newPlace := oldSpace.Default(), newSpace.Default()
		for n, newAxis := range newSpace.Axes {
			o := slices.IndexFunc(oldSpace.Axes, func(a outline.Axis) bool { return a.Tag == newAxis.Tag })
			if o >= 0 {
				newPlace[n] = min(max(instance.Location[n], oldSpace.Axes[o].Minimum), oldSpace.Axes[o].Maximum)
				oldPlace[o] = newPlace[n]
			}
		}
		place := fmt.Sprint(oldPlace, newPlace)
		if visited[place] {
			continue
		}
		visited[place] = true
		if err := cmp.Or(d.old.whole().MoveTo(oldPlace), d.new.whole().MoveTo(newPlace)); err != nil {
			return err
		}
		if err := visit(instance.Name); err != nil {
			return err
		}
	}
	return nil
}

func instancesAndEnds(space outline.DesignSpace) []outline.Instance {
	const maxNamed = 256 // the largest real families have about 150
	all := slices.Clone(space.Instances[:min(maxNamed, len(space.Instances))])
	for i, axis := range space.Axes {
		for _, end := range []float32{axis.Minimum, axis.Maximum} {
			location := space.Default()
			location[i] = end
			all = append(all, outline.Instance{Name: fmt.Sprintf("%s %g", axis.Name, end), Location: location})
		}
	}
	return all
}
