"""An invented northern forest district. Coordinates are metres from its south-west corner until written."""
