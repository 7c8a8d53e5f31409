"""In: lines of drafts. Out: which of them are mathematics, as displays and inline spans."""
