int table[4] = {1};
