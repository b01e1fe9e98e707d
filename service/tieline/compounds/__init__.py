"""Constants and correlations of pure compounds, each with its source."""
