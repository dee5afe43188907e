void meter_level_cb(int level);

void meter_feed(int sample) { meter_level_cb(sample / 3); }

void meter_alarm(void) { meter_level_cb(101); }
