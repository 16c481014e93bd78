package roots

import "errors"

// ForPage sorts the stored roots for a check page. Microsoft's are public, and come
// with the list's terms. Those that the user added may name a client or an office.
// The system's store is not read, since it mixes the two kinds.
func (s Store) ForPage() (microsofts []Trusted, own []Root, err error) {
	if s == (Store{}) {
		return nil, nil, nil
	}
	added, err := s.added()
	list, listErr := s.Microsoft()
	for _, der := range list.certificates {
		if terms, known := list.termsFor(der); known {
			microsofts = append(microsofts, Trusted{der, terms})
		}
	}
	for _, root := range added {
		if root.IsMicrosofts() {
			terms, _ := list.termsFor(root.DER)
			microsofts = append(microsofts, Trusted{root.DER, terms})
		} else {
			own = append(own, root)
		}
	}
	return microsofts, own, errors.Join(err, listErr)
}
