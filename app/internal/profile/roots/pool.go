package roots

import (
	"errors"

	"github.com/fontseal/fontseal/dsig/trust"
)

// Trusted is a root with the terms under which it is trusted.
type Trusted struct {
	DER   []byte
	Terms trust.Terms
}

// system is what the operating system says of certificates.
type system struct {
	roots      []Trusted
	distrusted [][]byte
}

// All returns every trusted root. Where Microsoft's list knows one, the list's
// terms govern, unless the user added it by hand. What can't be read is left out
// and named in the error. The zero Store has the system's roots alone.
func (s Store) All() ([]Trusted, error) {
	sys, err := readSystem()
	all, storeErr := s.beside(sys)
	return all, errors.Join(err, storeErr)
}

// Fill adds all the trusted roots to a pool, and what the system distrusts.
func (s Store) Fill(pool *trust.Pool) error {
	sys, err := readSystem()
	return errors.Join(err, s.fill(pool, sys))
}

func (s Store) fill(pool *trust.Pool, sys system) error {
	for _, der := range sys.distrusted {
		pool.Distrust(der)
	}
	all, err := s.beside(sys)
	for _, root := range all {
		_ = pool.AddUnder(root.DER, root.Terms) // the user can't mend a root that the system ships
	}
	return err
}

func (s Store) beside(sys system) ([]Trusted, error) {
	if s == (Store{}) {
		return sys.roots, nil
	}
	list, listErr := s.Microsoft()
	all, own, err := s.sorted(list)
	for _, root := range own {
		all = append(all, Trusted{DER: root.DER})
	}
	for _, root := range sys.roots {
		if terms, known := list.termsFor(root.DER); known {
			root.Terms = terms
		}
		all = append(all, root)
	}
	return all, errors.Join(err, listErr)
}

// ForPage sorts the stored roots for a check page. Microsoft's are public, and come
// with the list's terms. Those that the user added may name a client or an office.
// The system's store is not read, since it mixes the two kinds.
func (s Store) ForPage() (microsofts []Trusted, own []Root, err error) {
	if s == (Store{}) {
		return nil, nil, nil
	}
	list, listErr := s.Microsoft()
	microsofts, own, err = s.sorted(list)
	return microsofts, own, errors.Join(err, listErr)
}

// sorted tells Microsoft's roots, which get the list's terms, from the user's own.
func (s Store) sorted(list Microsoft) (microsofts []Trusted, own []Root, err error) {
	for _, der := range list.certificates {
		if terms, known := list.termsFor(der); known {
			microsofts = append(microsofts, Trusted{der, terms})
		}
	}
	added, err := s.added()
	for _, root := range added {
		if root.IsMicrosofts() {
			terms, _ := list.termsFor(root.DER)
			microsofts = append(microsofts, Trusted{root.DER, terms})
		} else {
			own = append(own, root)
		}
	}
	return microsofts, own, err
}
