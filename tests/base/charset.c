/* Text is written here in UTF-8, stored in a song in a legacy set, and must come back the same. */
#include "support/commands.h"
#include "support/reference.h"
#include "support/songs.h"

/* Only glibc joins a Vietnamese letter and its tone into one character. Both forms look alike. */
#ifdef __GLIBC__
#define A_DOT "\u1EA1"
#define O_ACUTE "\u1ED1"
#else
#define A_DOT "a\u0323"
#define O_ACUTE "\u00F4\u0301"
#endif

/* Each line of `texts` becomes a lyric. Not every C library can write these sets. */
static void add_lyrics(struct text *source, const char *charset, const char *texts)
{
    const char *stored = quiet_output(
        run_command(&(struct launch){.input_path = scratch_file("texts", texts, strlen(texts))},
                    COMMAND("iconv", "-f", "UTF-8", "-t", charset)));

    text_add(source, "; 0 lyric");
    for (const char *byte = stored; *byte; byte++)
        text_format(source, *byte == '\n' ? "; 0 lyric" : " %02X", (uint8_t)*byte);
}

static const struct {
    const char *charset;
    const char *texts;
    const char *utf8_text; /* stored as it is, after them */
} songs[] = {
    {"CP932", "ピアノ"},
    {"CP932", "さ\nく\nら"},
    {"CP932", "東方"},
    {"CP932", "Piano\nメロディ\nベース1", "Flûte"},
    {"CP932", "ﾋﾟｱﾉ"},
    {"CP932", "ﾒﾛﾃﾞｨｰ\nｽﾄﾘﾝｸﾞｽ\nﾄﾞﾗﾑ\n和音"},
    {"GBK", "钢琴"},
    {"GBK", "主旋律\n钢琴\n贝司", "ピアノ"},
    {"GBK", "好\n一\n朵\n美\n丽\n的\n花\n说\n为\n什么", "Пианино"}, /* some are valid UTF-8 */
    {"BIG5", "主旋律\n鋼琴\n貝司"},
    {"BIG5", "未命名"},
    {"CP1252", "Flûte", "é"},
    {"CP1252", "© 1998 Müller"},
    {"CP1252", "“Don’t”\n“Be”"},
    {"CP1252", "Är Än"},
    {"CP1252", "»»»»»» Intro »»»»»»"},
    {"CP1252", "ção\nções\nnão\nvo\ncê\né\nsó\nçã\nçõ\nçã"},
    {"CP1252", "À la claire fontaine, j’ai trouvé l’eau si belle que je m’y suis baigné"},
    {"CP1258", "Bèo\nd" A_DOT "t\nmây\ntrôi\nch" O_ACUTE "n\nxa\nxôi"},
    {"CP1258", "Piano\nTr" O_ACUTE "ng cơm"},
    {"CP1252", "può\nciò\nseguì\nPUÒ"},
    {"CP1252", "Það er\nmeð\nþér"},
#ifdef HAVE_UCHARDET
    {"CP932", "さくら さくら 弥生の空は 見渡す限り 霞か雲か 匂いぞ出ずる ①ﾋﾟｱﾉ"},
    {"GBK", "好一朵美丽的茉莉花 芬芳美丽满枝桠 又香又白人人夸"},
    {"BIG5", "好一朵美麗的茉莉花 芬芳美麗滿枝椏 又香又白人人誇"},
    {"CP949", "아리랑 아리랑 아라리요 아리랑 고개로 넘어간다"},
    {"CP1251", "Во поле берёза стояла, во поле кудрявая стояла"},
#endif
};

TEST_EACH(lyrics_show_as_their_author_meant, songs)
{
    const char *utf8_text = row->utf8_text ? row->utf8_text : "";
    struct text *source = test_text();
    struct text *shown = test_text();

    text_add(source, "header 0 96; track");
    add_lyrics(source, row->charset, row->texts);
    add_lyrics(source, "UTF-8", utf8_text);

    const struct song *song = song_from(text_string(source));
    const struct event_list events = reference_events(song);

    for (size_t i = 0; i + 1 < events.count; i++) {
        song_add_text(shown, song, &events.items[i]);
        text_add_char(shown, '\n');
    }
    ck_assert_str_eq(text_string(shown), test_format("%s\n%s\n", row->texts, utf8_text));
}
