"""The report on a user's own results, which notebooks/your_data.ipynb lays out."""
