"""What sums up the topics: margins, verdict, allowable torque and lives."""
