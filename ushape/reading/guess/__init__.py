"""What proposes a reading plan: for all that the user has not said, the likeliest answer."""
