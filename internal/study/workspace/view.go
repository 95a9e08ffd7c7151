package workspace

// View is where the user was in one tab of the explorer.
type View struct {
	// Tab is the tab's name, and Current is set for the one that was in view.
	Tab     string `json:"tab"`
	Current bool   `json:"current,omitempty"`
	// Focus counts the tab's panels from 0.
	Focus    int  `json:"focus,omitempty"`
	Enlarged bool `json:"enlarged,omitempty"`
	// Pages names the page in view in each panel that has several.
	Pages []string `json:"pages,omitempty"`
	// Cursor is the item that was under the cursor.
	Cursor *Mark `json:"cursor,omitempty"`
}
