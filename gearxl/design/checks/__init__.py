"""What must hold before a number may be shown, and what to warn of beside it."""
