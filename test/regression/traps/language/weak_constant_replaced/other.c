const int limit = 2;
