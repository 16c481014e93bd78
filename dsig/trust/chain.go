package trust

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/internal/text"
)

const (
	// maxChain bounds a chain's length. Real ones have up to four certificates.
	maxChain = 8

	// maxLinks bounds the links tried for one chain, which certificates that
	// cross-sign in loops would otherwise multiply without end.
	maxLinks = 64
)

// ErrSelfSigned is the Problem of a certificate that is fit for its usage, but
// that only its own holder vouches for.
var ErrSelfSigned = errors.New("the certificate is self-signed")

// ErrOutOfDate matches, by errors.Is, every error of [Chain.ValidAt]. A Problem
// that matches it might not be one at another time.
var ErrOutOfDate = errors.New("the chain is out of date")

// marked is an error that keeps its words, and also matches a kind by errors.Is.
type marked struct {
	error
	kind error
}

func (m marked) Is(target error) bool { return target == m.kind }

// Chain is the best path found from a certificate towards a trusted root.
type Chain struct {
	// Certificates starts with the one asked about. Each is signed by the next.
	Certificates []*x509.Certificate

	// Problem is nil if the certificate is trusted, and otherwise says why not.
	Problem error

	// Anchored reports whether the last certificate is a trusted one. The chain
	// may have a Problem all the same.
	Anchored bool

	// MissingRoot names the issuer that would have to be trusted, where the lack
	// of it is the Problem.
	MissingRoot string

	// Weak reports whether a link is signed with SHA-1, or an RSA key has fewer
	// than 2,048 bits. See [Chain.Weaknesses].
	Weak bool

	terms Terms // the root's
}

// Chain judges cert for a usage at a time, with others as the certificates that
// may lie between it and a root. A nil Pool trusts nothing.
func (p *Pool) Chain(cert *x509.Certificate, others []*x509.Certificate, usage Usage, at time.Time) Chain {
	if p == nil {
		p = new(Pool)
	}
	s := search{pool: p, others: others, usage: usage, at: at}
	s.extend([]*x509.Certificate{cert})
	return s.best
}

// search walks every path whose signatures hold, and keeps the best. It does
// the walking itself because crypto/x509 refuses the SHA-1 links in most real
// fonts' chains and can't say how far it got.
type search struct {
	pool   *Pool
	others []*x509.Certificate
	usage  Usage
	at     time.Time
	links  int
	best   Chain
}

func (s *search) extend(path []*x509.Certificate) {
	last := path[len(path)-1]
	trusted := s.pool.termsOf(path, s.usage)
	for _, terms := range trusted {
		s.offer(s.anchored(path, terms))
	}
	if trusted != nil && selfIssued(last) {
		return
	}
	deadEnd := trusted == nil
	var unchecked error
	tried := slices.Clone(path)
	for _, parent := range slices.Concat(s.pool.issuers(path, s.usage), s.others) {
		if len(path) == maxChain || s.links == maxLinks || s.best.rank() == bestRank {
			break
		}
		if !bytes.Equal(parent.RawSubject, last.RawIssuer) || slices.ContainsFunc(tried, parent.Equal) {
			continue
		}
		tried = append(tried, parent)
		s.links++
		err := s.pool.checkLink(link{last, parent})
		if err == nil {
			deadEnd = false
			s.extend(append(slices.Clip(path), parent))
		}
		if errors.Is(err, errors.ErrUnsupported) {
			unchecked = err
		}
	}
	if deadEnd {
		s.offer(s.unanchored(path, unchecked))
	}
}

const bestRank = 4

func (c Chain) rank() int {
	switch {
	case c.Certificates == nil:
		return 0
	case !c.Anchored:
		return 1
	case c.Problem != nil:
		return 2
	case c.Weak:
		return 3
	}
	return bestRank
}

func (s *search) offer(c Chain) {
	c.Weak = len(c.Weaknesses()) > 0
	if c.rank() > s.best.rank() {
		s.best = c
	}
}

func (s *search) anchored(path []*x509.Certificate, terms Terms) Chain {
	c := Chain{Certificates: path, Anchored: true, terms: terms}
	c.Problem = cmp.Or(s.pool.checkPath(path, s.usage), s.pool.judge(path, s.usage), terms.check(path[0], path[len(path)-1], s.usage), c.ValidAt(s.at))
	return c
}

// unanchored judges a path that ends short of a root. unchecked, unless nil, says
// why the link above it could not be checked.
func (s *search) unanchored(path []*x509.Certificate, unchecked error) Chain {
	c := Chain{Certificates: path}
	last := path[len(path)-1]
	if !selfIssued(last) {
		c.Problem = cmp.Or(checkAlgorithm(last), unchecked)
	}
	c.Problem = cmp.Or(c.Problem, s.pool.checkPath(path, s.usage))
	switch {
	case c.Problem != nil:
	case selfIssued(last) && len(path) == 1:
		c.Problem = ErrSelfSigned
	case len(path) == maxChain || s.links == maxLinks:
		c.Problem = errors.New("its certificates are too many or too tangled to follow")
	case !selfIssued(last) && len(s.pool.issuers(path, s.usage)) > 0:
		c.Problem = fmt.Errorf("the certificate of “%s” claims to come from “%s”, but that root did not sign it", Name(last), nameOf(last.Issuer))
	default:
		c.MissingRoot = nameOf(last.Issuer)
		c.Problem = fmt.Errorf("“%s” is not among the trusted roots", c.MissingRoot)
	}
	return c
}

// ValidAt returns an error unless every certificate is within its dates at t,
// and the root had not been disabled by then.
func (c Chain) ValidAt(t time.Time) error {
	if err := c.checkDates(t); err != nil {
		return marked{err, ErrOutOfDate}
	}
	return nil
}

func (c Chain) checkDates(t time.Time) error {
	if c.Anchored && len(c.Certificates) > 0 {
		if err := c.terms.checkAt(c.Certificates[len(c.Certificates)-1], t); err != nil {
			return err
		}
	}
	for _, cert := range c.Certificates {
		if t.Before(cert.NotBefore) {
			return fmt.Errorf("the certificate of “%s” is not valid before %s", Name(cert), cert.NotBefore.Format(text.Date))
		}
		if t.After(cert.NotAfter) {
			return fmt.Errorf("the certificate of “%s” expired on %s", Name(cert), cert.NotAfter.Format(text.Date))
		}
	}
	return nil
}
