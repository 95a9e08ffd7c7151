package param

import (
	"cmp"
	"encoding/json"
)

// common is [Settings] without its methods, and so without its sections in JSON.
type common Settings

// MarshalJSON writes the common parameters, and each section under its key.
func (s Settings) MarshalJSON() ([]byte, error) {
	var fields map[string]json.RawMessage
	text, err := json.Marshal(common(s))
	if err := cmp.Or(err, json.Unmarshal(text, &fields)); err != nil {
		return nil, err
	}
	for _, section := range sections {
		if err := section.encode(s, fields); err != nil {
			return nil, err
		}
	}
	return json.Marshal(fields)
}

// UnmarshalJSON gives each absent parameter the value that older versions
// worked with, and refuses values that no flag would accept.
func (s *Settings) UnmarshalJSON(text []byte) (err error) {
	*s = Defaults()
	for _, p := range registry {
		if p.whenAbsent != nil {
			err = cmp.Or(err, p.Set(s, *p.whenAbsent))
		}
	}
	var fields map[string]json.RawMessage
	err = cmp.Or(err, json.Unmarshal(text, (*common)(s)), json.Unmarshal(text, &fields))
	s.Reading.dropIgnoredRoles(fields["reading"])
	for _, section := range sections {
		err = cmp.Or(err, section.decode(s, fields))
	}
	trial := *s
	for _, p := range registry {
		err = cmp.Or(err, p.Set(&trial, p.Get(*s)))
	}
	return err
}
