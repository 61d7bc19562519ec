"""Method "loaded": teeth that bend and wear."""
