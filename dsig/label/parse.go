package label

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fontseal/fontseal/internal/text"
)

// Parse reads the labels in a label file, in the PICS-Label meta tags of an HTML
// page or in the PICS-Label fields of a mail or HTTP header, in UTF-8 or UTF-16.
func Parse(data []byte) ([]*Label, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("it is larger than the limit of %d KB", MaxSize>>10)
	}
	carrier := string(text.Decode(data))
	// Nothing signs what surrounds a label, so a zip or a program could ride there.
	if strings.Contains(strings.TrimRight(carrier, "\x00"), "\x00") {
		return nil, errors.New("it holds data that is not text, or is neither in UTF-8 nor in UTF-16 with a byte-order mark")
	}
	lists, err := scan(extract(carrier))
	if err != nil {
		return nil, err
	}
	var p parser
	for _, n := range lists {
		if !n.at(0).isSymbol("pics-1.1", "pics-1.2") {
			return nil, errors.New("it does not start with (PICS-1.1")
		}
		for items := (&cursor{n.from(1)}); items.more(); {
			if err := p.service(items); err != nil {
				return nil, err
			}
		}
	}
	if len(p.labels) == 0 {
		return nil, errors.New("it holds no PICS label")
	}
	return p.labels, nil
}

type cursor struct{ rest []node }

func (c *cursor) more() bool { return len(c.rest) > 0 }
func (c *cursor) peek() node { return list(c.rest...).at(0) }

func (c *cursor) next() node {
	n := c.peek()
	c.rest = list(c.rest...).from(1)
	return n
}

// skipError passes over a label bureau's "error (...)", which stands where a
// service or a label would.
func (c *cursor) skipError() bool {
	if !c.peek().isSymbol("error") {
		return false
	}
	c.next()
	c.next()
	return true
}

type parser struct{ labels []*Label }

func (p *parser) service(c *cursor) error {
	if c.skipError() {
		return nil
	}
	url := c.next().unwrapped("")
	if url.kind != quotedNode {
		return fmt.Errorf("found %.40q where a service's address belongs", url.text)
	}
	if c.skipError() {
		return nil
	}
	options, err := readOptions(c, "labels", "l")
	if err != nil {
		return err
	}
	service := &Label{service: url.text, options: options}
	if _, ok := service.extension(sigblockURL); ok {
		return errors.New("a sigblock stands among a service's options, where it is not allowed")
	}
	for c.more() && c.peek().kind != quotedNode {
		if c.peek().kind != listNode {
			err = p.label(c, service)
		} else {
			for group := (&cursor{c.next().items}); group.more() && err == nil; {
				err = p.label(group, service)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) label(c *cursor, service *Label) error {
	if c.skipError() {
		return nil
	}
	own, err := readOptions(c, "ratings", "r")
	if err != nil {
		return err
	}
	inherited := slices.DeleteFunc(slices.Clone(service.options), func(o option) bool {
		return slices.ContainsFunc(own, func(mine option) bool { return mine.key() == o.key() })
	})
	l := &Label{service: service.service, options: append(inherited, own...)}
	l.ratings, err = readRatings(c.next())
	if err != nil {
		return err
	}
	if _, hasFor := l.option("for"); l.generic() && !hasFor {
		return errors.New(`a generic label lacks its "for" option`)
	}
	p.labels = append(p.labels, l)
	if len(p.labels) > maxLabels {
		return fmt.Errorf("it holds more than the limit of %d labels", maxLabels)
	}
	return nil
}

// shortest gives the short name of each option that has two.
var shortest = map[string]string{"generic": "gen", "until": "exp", "complete-label": "full", "mic-md5": "md5"}

func shortName(name string) string {
	if short, ok := shortest[name]; ok {
		return short
	}
	return name
}

// readOptions reads up to and including one of the words that end options.
func readOptions(c *cursor, end ...string) ([]option, error) {
	var options []option
	for name := c.next(); !name.isSymbol(end...); name = c.next() {
		if name.kind != symbolNode {
			return nil, fmt.Errorf("the word %q is missing", end[0])
		}
		o, err := readOption(shortName(name.text), c.next())
		switch {
		case err != nil:
			return nil, err
		case o.name != "comment" && slices.ContainsFunc(options, func(old option) bool { return old.key() == o.key() }):
			return nil, fmt.Errorf("the option %.100q stands twice", o.key())
		case len(options) == maxOptions:
			return nil, fmt.Errorf("it has more than the limit of %d options", maxOptions)
		}
		options = append(options, o)
	}
	return options, nil
}

// readOption checks an option's value. A line break counts as a space in prose,
// and as nothing in an address, a date or base64.
func readOption(name string, value node) (option, error) {
	o := option{name, value.unwrapped("")}
	valid := value.kind == quotedNode
	switch name {
	case "for", "full", "md5", "signature-rsa-md5":
	case "by", "comment":
		o.value = value.unwrapped(" ")
	case "at", "on", "exp":
		_, err := parseDate(o.value.text)
		valid = valid && err == nil
	case "gen":
		valid = value.isSymbol("t", "f", "true", "false")
	case extension:
		url := o.value.at(1)
		valid = value.at(0).isSymbol("optional", "mandatory") && url.kind == quotedNode
		switch {
		case !valid || url.text == resinfoURL:
		case url.text == sigblockURL: // it is not signed, and is unwrapped as it is read
			o.value.items = append(o.value.items[:2], value.from(2)...)
		default:
			o.value.items = append(o.value.items[:2], value.unwrapped(" ").from(2)...)
		}
	default:
		return o, fmt.Errorf("the option %.40q is unknown", name)
	}
	if !valid {
		return o, fmt.Errorf("the option %q has a value of the wrong form", name)
	}
	return o, nil
}

func readRatings(n node) ([]rating, error) {
	if n.kind != listNode || len(n.items)%2 != 0 {
		return nil, errors.New("the ratings are not a list of names and values")
	}
	var ratings []rating
	for pair := range slices.Chunk(n.items, 2) {
		values := pair[1:]
		if pair[1].kind == listNode {
			values = pair[1].items
		}
		if pair[0].kind != symbolNode || slices.ContainsFunc(values, notNumbers) {
			return nil, fmt.Errorf("the rating %.40q has a value that is no number", pair[0].text)
		}
		ratings = append(ratings, rating{pair[0].text, pair[1]})
	}
	return ratings, nil
}

// notNumbers reports whether n is neither a number nor a range such as 1:3.
func notNumbers(n node) bool {
	return n.kind != symbolNode || slices.ContainsFunc(strings.SplitN(n.text, ":", 2), func(s string) bool {
		_, err := strconv.ParseFloat(s, 64)
		return err != nil || strings.Trim(s, "+-.0123456789") != ""
	})
}

// dateLayout is the PICS 1.1 spelling, which every reader of labels knows.
const dateLayout = "2006.01.02T15:04-0700"

// parseDate reads the PICS spelling and the ISO one, with or without seconds.
func parseDate(s string) (t time.Time, err error) {
	day, clock, _ := strings.Cut(s, "T")
	var carry time.Duration
	if strings.HasPrefix(clock[min(2, len(clock)):], ":60") { // PICS 1.1 lets minutes run to 60
		clock = clock[:2] + ":00" + clock[5:]
		carry = time.Hour
	}
	s = strings.ReplaceAll(day, "-", ".") + "T" + clock
	t, err = time.Parse(dateLayout, s)
	if err != nil {
		t, err = time.Parse("2006.01.02T15:04:05-0700", s)
	}
	return t.Add(carry), err
}
