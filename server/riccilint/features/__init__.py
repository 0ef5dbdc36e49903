"""What an editor can ask of a document, in offsets and plain data. Knows no protocol."""
