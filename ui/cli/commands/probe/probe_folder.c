#include "cli/commands/probe/probe_folder.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/save.h"
#include "cli/output/report.h"
#include "common/hints.h"

enum part {
    PART_SONG,
    PART_NOTES,
    PART_LENGTH,
    PART_COUNT
};

static const char *const endings[PART_COUNT] = {".mid", ".right.csv", ".right.txt"};

static void add_part(struct text *contents, const struct probe_file *file, enum part part)
{
    if (part == PART_SONG)
        text_add_bytes(contents, (const char *)file->song.file.bytes, file->song.file.size);
    else if (part == PART_NOTES)
        probe_file_add_notes(contents, file);
    else
        probe_file_add_length(contents, file);
}

static bool is_too_long(const struct buffer *start, struct failure *failure)
{
    (void)start;
    return FAIL(failure, "too long");
}

static bool holds(const char *path, const struct text *contents)
{
    struct stat status;
    struct buffer file;
    struct failure failure;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !buffer_load(&file, path, is_too_long, &failure))
        return false;

    const bool is_same =
        file.size == contents->length && memcmp(file.bytes, contents->bytes, file.size) == 0;

    buffer_free(&file);
    return is_same;
}

typedef bool part_action(const struct save_target *target, const struct text *contents,
                         struct failure *failure);

static bool check_part(const struct save_target *target, const struct text *contents,
                       struct failure *failure)
{
    (void)contents;
    return save_is_allowed(target, failure);
}

static bool save_part(const struct save_target *target, const struct text *contents,
                      struct failure *failure)
{
    return save_file(target, contents->bytes, contents->length, failure);
}

static bool refuse_other_song(const struct save_target *target, const struct text *contents,
                              struct failure *failure)
{
    (void)contents;
    return access(target->path, F_OK) != 0 ||
           FAIL(failure,
                "this is not the file that `midiscope probe -o` writes, so its answers cannot be "
                "judged; save an answer under another name, such as NAME-out.mid");
}

/* Acts on each of the first parts of each file, unless the folder has it already. */
static bool for_each_part(const struct sitting *sitting, const char *folder, enum part part_count,
                          bool may_replace, part_action *act)
{
    bool is_done = true;

    for (size_t i = 0; is_done && i < (size_t)PROBE_COUNT * part_count; i++) {
        const struct probe_file *file = &sitting->files[i / part_count];
        struct text path = {0};
        struct text contents = {0};
        struct failure failure;

        text_format(&path, "%s/%s%s", folder, file->name, endings[i % part_count]);
        add_part(&contents, file, (enum part)(i % part_count));
        if (path.is_cut || contents.is_cut) {
            is_done = report_no_memory();
        } else if (!holds(text_string(&path), &contents) &&
                   !act(&(struct save_target){text_string(&path), NULL, may_replace}, &contents,
                        &failure)) {
            report("%s: %s", text_string(&path), with_hint(&failure));
            is_done = false;
        }
        text_free(&path);
        text_free(&contents);
    }
    return is_done;
}

bool probe_folder_write(const struct sitting *sitting, const char *folder, bool may_replace)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        report("%s: cannot make the folder: %s", folder, strerror(errno));
        return false;
    }
    return for_each_part(sitting, folder, PART_COUNT, may_replace, check_part) &&
           for_each_part(sitting, folder, PART_COUNT, may_replace, save_part);
}

static bool is_answer_to(const struct probe_file *file, const char *name)
{
    const size_t length = strlen(file->name);

    if (strncmp(name, file->name, length) != 0 || !strchr(".-_ ", name[length]) ||
        name[strlen(name) - 1] == '~')
        return false;
    for (enum part part = 0; part < PART_COUNT; part++) {
        if (strcmp(name + length, endings[part]) == 0)
            return false;
    }
    return true;
}

static bool read_answer(struct sitting *sitting, enum probe_kind kind, const char *folder,
                        const char *name)
{
    const struct file_result *result = &sitting->results[kind];
    struct text path = {0};

    text_format(&path, "%s/%s", folder, name);
    sitting_read_answer(sitting, kind, text_string(&path));
    if (result->outcome == OUTCOME_UNREADABLE)
        report("%s: %s", text_string(&path), result->cause.message);
    text_free(&path);
    return result->outcome != OUTCOME_UNREADABLE;
}

bool probe_folder_read(struct sitting *sitting, const char *folder)
{
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, alphasort);
    size_t found = 0;

    if (count < 0) {
        report("%s: cannot open the folder: %s", folder, strerror(errno));
        return false;
    }

    bool is_read = for_each_part(sitting, folder, PART_SONG + 1, false, refuse_other_song);

    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++) {
        for (int i = 0; is_read && i < count; i++) {
            if (is_answer_to(&sitting->files[kind], entries[i]->d_name)) {
                is_read = read_answer(sitting, kind, folder, entries[i]->d_name);
                found++;
            }
        }
    }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    if (is_read && found == 0)
        report("%s: no answers are saved here; name each after its file, as in %s.wav or %s.csv",
               folder, sitting->files[0].name, sitting->files[0].name);
    return is_read && found > 0;
}
