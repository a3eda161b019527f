"""One value with its interval for any liquid and state: recommended, or else estimated."""
