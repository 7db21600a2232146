Parser term factor
