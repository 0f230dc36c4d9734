#include "smf/names.h"

#include "base/array.h"
#include "base/number.h"
#include "smf/midi.h"

enum {
    FIRST_DRUM_KEY = 27,
    MOST_SHARPS = 7
};

// clang-format off
static const char *const programs[128] = {
    "Acoustic Grand Piano", "Bright Acoustic Piano", "Electric Grand Piano", "Honky-tonk Piano",
    "Electric Piano 1", "Electric Piano 2", "Harpsichord", "Clavi", "Celesta", "Glockenspiel",
    "Music Box", "Vibraphone", "Marimba", "Xylophone", "Tubular Bells", "Dulcimer", "Drawbar Organ",
    "Percussive Organ", "Rock Organ", "Church Organ", "Reed Organ", "Accordion", "Harmonica",
    "Tango Accordion", "Acoustic Guitar (nylon)", "Acoustic Guitar (steel)",
    "Electric Guitar (jazz)", "Electric Guitar (clean)", "Electric Guitar (muted)",
    "Overdriven Guitar", "Distortion Guitar", "Guitar Harmonics", "Acoustic Bass",
    "Electric Bass (finger)", "Electric Bass (pick)", "Fretless Bass", "Slap Bass 1", "Slap Bass 2",
    "Synth Bass 1", "Synth Bass 2", "Violin", "Viola", "Cello", "Contrabass", "Tremolo Strings",
    "Pizzicato Strings", "Orchestral Harp", "Timpani", "String Ensemble 1", "String Ensemble 2",
    "Synth Strings 1", "Synth Strings 2", "Choir Aahs", "Voice Oohs", "Synth Voice",
    "Orchestra Hit", "Trumpet", "Trombone", "Tuba", "Muted Trumpet", "French Horn", "Brass Section",
    "Synth Brass 1", "Synth Brass 2", "Soprano Sax", "Alto Sax", "Tenor Sax", "Baritone Sax",
    "Oboe", "English Horn", "Bassoon", "Clarinet", "Piccolo", "Flute", "Recorder", "Pan Flute",
    "Blown Bottle", "Shakuhachi", "Whistle", "Ocarina", "Lead 1 (square)", "Lead 2 (sawtooth)",
    "Lead 3 (calliope)", "Lead 4 (chiff)", "Lead 5 (charang)", "Lead 6 (voice)", "Lead 7 (fifths)",
    "Lead 8 (bass + lead)", "Pad 1 (new age)", "Pad 2 (warm)", "Pad 3 (polysynth)", "Pad 4 (choir)",
    "Pad 5 (bowed)", "Pad 6 (metallic)", "Pad 7 (halo)", "Pad 8 (sweep)", "FX 1 (rain)",
    "FX 2 (soundtrack)", "FX 3 (crystal)", "FX 4 (atmosphere)", "FX 5 (brightness)",
    "FX 6 (goblins)", "FX 7 (echoes)", "FX 8 (sci-fi)", "Sitar", "Banjo", "Shamisen", "Koto",
    "Kalimba", "Bagpipe", "Fiddle", "Shanai", "Tinkle Bell", "Agogo", "Steel Drums", "Woodblock",
    "Taiko Drum", "Melodic Tom", "Synth Drum", "Reverse Cymbal", "Guitar Fret Noise",
    "Breath Noise", "Seashore", "Bird Tweet", "Telephone Ring", "Helicopter", "Applause", "Gunshot",
};

static const char *const drum_kits[128] = {
    [0] = "Standard Kit", [8] = "Room Kit", [16] = "Power Kit", [24] = "Electronic Kit",
    [25] = "Analog Kit", [32] = "Jazz Kit", [40] = "Brush Kit", [48] = "Orchestra Kit",
    [56] = "SFX Kit",
};

static const char *const drums[] = {
    "High Q", "Slap", "Scratch Push", "Scratch Pull", "Sticks", "Square Click", "Metronome Click",
    "Metronome Bell", "Acoustic Bass Drum", "Bass Drum 1", "Side Stick", "Acoustic Snare",
    "Hand Clap", "Electric Snare", "Low Floor Tom", "Closed Hi-Hat", "High Floor Tom",
    "Pedal Hi-Hat", "Low Tom", "Open Hi-Hat", "Low-Mid Tom", "Hi-Mid Tom", "Crash Cymbal 1",
    "High Tom", "Ride Cymbal 1", "Chinese Cymbal", "Ride Bell", "Tambourine", "Splash Cymbal",
    "Cowbell", "Crash Cymbal 2", "Vibraslap", "Ride Cymbal 2", "Hi Bongo", "Low Bongo",
    "Mute Hi Conga", "Open Hi Conga", "Low Conga", "High Timbale", "Low Timbale", "High Agogo",
    "Low Agogo", "Cabasa", "Maracas", "Short Whistle", "Long Whistle", "Short Guiro", "Long Guiro",
    "Claves", "Hi Wood Block", "Low Wood Block", "Mute Cuica", "Open Cuica", "Mute Triangle",
    "Open Triangle", "Shaker", "Jingle Bell", "Bell Tree", "Castanets", "Mute Surdo", "Open Surdo",
};

static const char *const controllers[128] = {
    [0] = "Bank Select", [1] = "Modulation", [2] = "Breath", [4] = "Foot Pedal",
    [5] = "Portamento Time", [6] = "Data Entry", [7] = "Volume", [8] = "Balance", [10] = "Pan",
    [11] = "Expression", [12] = "Effect Control 1", [13] = "Effect Control 2",
    [16] = "General Purpose 1", [17] = "General Purpose 2", [18] = "General Purpose 3",
    [19] = "General Purpose 4", [32] = "Bank Select LSB", [33] = "Modulation LSB",
    [34] = "Breath LSB", [36] = "Foot Pedal LSB", [37] = "Portamento Time LSB",
    [38] = "Data Entry LSB", [39] = "Volume LSB", [40] = "Balance LSB", [42] = "Pan LSB",
    [43] = "Expression LSB", [44] = "Effect Control 1 LSB", [45] = "Effect Control 2 LSB",
    [48] = "General Purpose 1 LSB", [49] = "General Purpose 2 LSB", [50] = "General Purpose 3 LSB",
    [51] = "General Purpose 4 LSB", [64] = "Sustain", [65] = "Portamento", [66] = "Sostenuto",
    [67] = "Soft Pedal", [68] = "Legato", [69] = "Hold 2", [70] = "Sound Variation",
    [71] = "Resonance", [72] = "Release Time", [73] = "Attack Time", [74] = "Brightness",
    [75] = "Decay Time", [76] = "Vibrato Rate", [77] = "Vibrato Depth", [78] = "Vibrato Delay",
    [79] = "Sound Controller 10", [80] = "General Purpose 5", [81] = "General Purpose 6",
    [82] = "General Purpose 7", [83] = "General Purpose 8", [84] = "Portamento Control",
    [88] = "Velocity Prefix", [91] = "Reverb", [92] = "Tremolo", [93] = "Chorus", [94] = "Detune",
    [95] = "Phaser", [96] = "Data Increment", [97] = "Data Decrement", [98] = "NRPN LSB",
    [99] = "NRPN MSB", [100] = "RPN LSB", [101] = "RPN MSB", [120] = "All Sound Off",
    [121] = "Reset All Controllers", [122] = "Local Control", [123] = "All Notes Off",
    [124] = "Omni Off", [125] = "Omni On", [126] = "Mono Mode", [127] = "Poly Mode",
};

static const char *const key_signatures[2][2 * MOST_SHARPS + 1] = {
    {"C flat major", "G flat major", "D flat major", "A flat major", "E flat major", "B flat major",
     "F major", "C major", "G major", "D major", "A major", "E major", "B major", "F sharp major",
     "C sharp major"},
    {"A flat minor", "E flat minor", "B flat minor", "F minor", "C minor", "G minor", "D minor",
     "A minor", "E minor", "B minor", "F sharp minor", "C sharp minor", "G sharp minor",
     "D sharp minor", "A sharp minor"},
};

static const char *const system_messages[16] = {
    [0x1] = "Time Code Quarter Frame", [0x2] = "Song Position", [0x3] = "Song Select",
    [0x6] = "Tune Request", [0x8] = "Timing Clock", [0xA] = "Start", [0xB] = "Continue",
    [0xC] = "Stop", [0xE] = "Active Sensing",
};

static const char *const registered_parameters[] = {
    "Pitch Bend Range", "Fine Tuning", "Coarse Tuning", "Tuning Program", "Tuning Bank",
    "Modulation Range", "MPE Configuration",
};

static const char *const pitch_classes[12] = {
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
};
// clang-format on

void names_add_key(struct text *text, uint8_t key)
{
    text_add(text, pitch_classes[key % 12]);
    number_add_integer(text, key / 12 - 1);
}

const char *names_controller(uint8_t controller)
{
    return controllers[controller & MIDI_DATA_MAX];
}

const char *names_program(uint8_t channel, uint8_t program)
{
    return (channel == MIDI_DRUM_CHANNEL ? drum_kits : programs)[program & MIDI_DATA_MAX];
}

const char *names_drum(uint8_t key)
{
    const size_t index = (size_t)key - FIRST_DRUM_KEY;

    return index < COUNT_OF(drums) ? drums[index] : NULL;
}

const char *names_registered_parameter(uint16_t number)
{
    return number < COUNT_OF(registered_parameters) ? registered_parameters[number] : NULL;
}

const char *names_key_signature(uint8_t sharps_byte, uint8_t mode)
{
    const uint8_t index = (uint8_t)(sharps_byte + MOST_SHARPS);

    return mode <= 1 && index <= 2 * MOST_SHARPS ? key_signatures[mode][index] : NULL;
}

const char *names_system_message(uint8_t status)
{
    return system_messages[status & 0x0F];
}
