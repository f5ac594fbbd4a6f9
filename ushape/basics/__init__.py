"""What every layer uses: errors, exact numbers, size limits and the wording of messages."""
