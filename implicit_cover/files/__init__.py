"""What all formats share: decoding, compression, safe saving and detection."""
