"""What a design is: its inputs and outputs, how they are read, checked and evaluated."""
