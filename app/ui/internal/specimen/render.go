package specimen

import (
	"cmp"
	"errors"
	"image"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/sample"
	"github.com/fontseal/fontseal/internal/text"
)

// render is the child's side of Draw.
func render(request Request, files [][]byte) (Specimen, error) {
	f, err := outline.Open(files[0], request.Member)
	if err != nil {
		return Specimen{}, err
	}
	s := Specimen{Title: request.Name, Space: f.DesignSpace()}
	location := request.Location
	if len(location) != len(s.Space.Axes) {
		location = s.Space.Default()
	}
	if request.NameInstance {
		s.Title = cmp.Or(instanceTitle(f, s.Space, location), s.Title)
	}
	if err := cmp.Or(f.CheckLayout(), f.MoveTo(location)); err != nil {
		s.NoSample = err.Error()
		return s, nil
	}

	suited := sample.For(f)
	if !suited.Symbols {
		s.Name = setName(f, s.Title, request)
	}
	if request.Height > 0 {
		if err := s.setSample(f, suited, request); err != nil {
			s.NoSample = err.Error()
		}
	}
	return s, nil
}

// instanceTitle is empty unless the font has a named instance at the location.
func instanceTitle(f *outline.Font, space font.DesignSpace, location font.Location) string {
	family := cmp.Or(f.Name(font.TypographicFamilyName), f.Name(font.FamilyName))
	for _, instance := range space.Instances {
		if !slices.Equal(instance.Location, location) {
			continue
		}
		if strings.HasPrefix(instance.Name, family) {
			return instance.Name
		}
		return family + " " + instance.Name
	}
	return ""
}

// setName returns nil unless the font can show all of the name.
func setName(f *outline.Font, name string, request Request) *image.NRGBA {
	const baseline = 1.1 // ems
	c := newCompositor(f, text.Visible(name), "")
	if len(c.whole().lacking) > 0 {
		return nil
	}
	b, err := c.stack([]shapedLine{c.whole()}, request.Ink)
	if err != nil {
		return nil
	}
	size := float64(request.NameSize)
	picture, _ := b.paint(request.frame(size, size*LineHeight, baseline)) // nil if there is no ink
	return picture
}

func (s *Specimen) setSample(f *outline.Font, suited sample.Sample, request Request) error {
	if request.Text != "" {
		suited = sample.Sample{Text: request.Text}
	}
	if suited.Text == "" {
		return errors.New("the font has no characters")
	}
	c := newCompositor(f, suited.Text, suited.Language)
	if suited.Colours != "" && !c.whole().hasColours() {
		c = newCompositor(f, suited.Colours+" "+suited.Text, suited.Language)
	}
	s.Text = string(c.text)
	s.RightToLeft = c.rightToLeft
	s.Lacking = string(c.whole().lacking)
	b, room, err := c.fill(request)
	if err != nil {
		return err
	}
	s.Sample, err = b.paint(room)
	if errors.Is(err, errNoInk) && request.Text != "" {
		return errors.New("this text leaves no ink in this font")
	}
	return err
}
