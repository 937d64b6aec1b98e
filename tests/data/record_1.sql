PRAGMA application_id = 1179797836;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cases (key TEXT PRIMARY KEY, outcome TEXT);
INSERT INTO "cases" VALUES('1','{"figures": {"frequency_hz": 145000000.0, "resistance_ohm": 37.98203755182312, "reactance_ohm": 7.522205849463607, "conductance_siemens": 0.02533455332225021, "susceptance_siemens": -0.005017417112869734, "highest_swr": 1.7200558987972046, "lowest_gain_dbi": 5.131817370247029, "lowest_front_to_back_db": 0.0, "lowest_efficiency": 1.0, "resonance_hz": 142751303.11479482, "resonance_ohm": 36.06234493288234, "error": 1.925983466740355e-05}, "met": [], "warnings": []}');
INSERT INTO "cases" VALUES('0','{"figures": {"frequency_hz": 145000000.0, "resistance_ohm": 19.032011001601596, "reactance_ohm": -85.95329977851536, "conductance_siemens": 0.0024556840429624137, "susceptance_siemens": 0.011090480490385511, "highest_swr": 14.718944847189757, "lowest_gain_dbi": 4.99415209119779, "lowest_front_to_back_db": 0.0, "lowest_efficiency": 1.0, "resonance_hz": null, "resonance_ohm": null, "error": 1.863456680915525e-05}, "met": [], "warnings": []}');
CREATE TABLE run (fingerprint TEXT);
INSERT INTO "run" VALUES('23713849a0925e30d27489c50a36c4326450e006b5f9701d03158a89cff31313');
COMMIT;
