/* GraphML, through libxml2's SAX parser. No handler loads a DTD or resolves an entity. */
#include "io/formats/markup.h"
#include "io/formats/readers.h"

#include <libxml/parser.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { KEY_LIMIT = 1000, PIECE = 1 << 16, TEXT_LIMIT = 1 << 16 };

struct key {
    const char *id, *name;
    const char *fallback; /* or NULL */
    bool for_nodes, for_edges;
};

struct graphml {
    struct reader *reader;
    xmlParserCtxtPtr parser;
    struct markup markup;
    struct key keys[KEY_LIMIT];
    size_t key_count, graphs;
    const struct key *key; /* of the open <data> */
    bool in_element, failed;
    struct buffer text; /* since the latest tag */
    struct arena arena;
};

/* libxml2 gives five pointers for each: name, prefix, namespace, value and the value's end. */
struct attributes {
    const xmlChar **items;
    int count;
};

static struct span span_of(const char *string) {
    return (struct span){string, strlen(string)};
}

static struct span attribute(struct attributes attributes, const char *name) {
    for (const xmlChar **item = attributes.items; attributes.count-- > 0; item += 5)
        if (span_is(span_of((const char *)item[0]), name))
            return (struct span){(const char *)item[3], (size_t)(item[4] - item[3])};
    return span_of("");
}

static void settle(struct graphml *graphml, bool ok) {
    graphml->failed |= !ok;
    if (!ok)
        xmlStopParser(graphml->parser);
}

static const char *keep(struct graphml *graphml, struct span text) {
    return arena_text(&graphml->arena, text.start, text.length);
}

static bool open_key(struct graphml *graphml, struct attributes attributes) {
    const struct span id = attribute(attributes, "id"), name = attribute(attributes, "attr.name");
    const struct span domain = attribute(attributes, "for");
    const bool for_all = domain.length == 0 || span_is(domain, "all");
    if (graphml->key_count == KEY_LIMIT)
        return reader_fail(graphml->reader, "the limit is %d keys", KEY_LIMIT);
    const struct key key = {keep(graphml, id), keep(graphml, name.length ? name : id), NULL,
                            for_all || span_is(domain, "node"), for_all || span_is(domain, "edge")};
    graphml->keys[graphml->key_count++] = key;
    return (key.id && key.name) || fail_memory(graphml->reader->error);
}

static bool open_element(struct graphml *graphml, bool is_edge, struct attributes attributes) {
    const struct span direction = attribute(attributes, "directed");
    if (direction.length && span_is(direction, "true") != graphml->reader->instance->directed &&
        graphml->reader->request->wants_directions &&
        !reader_key(graphml->reader, "directed")->given)
        return reader_fail(graphml->reader,
                           "the graph mixes edges and arcs; say 'directed: true' or "
                           "'directed: false'");
    graphml->in_element = true;
    markup_begin(&graphml->markup, is_edge);
    markup_set(&graphml->markup, MARKUP_ID, attribute(attributes, is_edge ? "source" : "id"));
    markup_set(&graphml->markup, MARKUP_TARGET, attribute(attributes, "target"));
    for (const struct key *key = graphml->keys; key < graphml->keys + graphml->key_count; key++)
        if (key->fallback && (is_edge ? key->for_edges : key->for_nodes) &&
            !markup_attribute(&graphml->markup, span_of(key->name), span_of(key->fallback)))
            return false;
    return true;
}

static bool open_tag(struct graphml *graphml, struct span tag, struct attributes attributes) {
    if (span_is(tag, "key"))
        return open_key(graphml, attributes);
    if (span_is(tag, "node") || span_is(tag, "edge"))
        return open_element(graphml, span_is(tag, "edge"), attributes);
    if (span_is(tag, "hyperedge"))
        return reader_fail(graphml->reader, "GraphML's hyperedges are not supported");
    if (span_is(tag, "graph")) {
        graphml->reader->instance->directed =
            span_is(attribute(attributes, "edgedefault"), "directed");
        return ++graphml->graphs == 1 ||
               reader_fail(graphml->reader, "a second graph; a file holds one instance");
    }
    graphml->key = NULL;
    for (size_t i = 0; span_is(tag, "data") && i < graphml->key_count; i++)
        if (span_is(attribute(attributes, "key"), graphml->keys[i].id))
            graphml->key = &graphml->keys[i];
    return true;
}

static bool close_tag(struct graphml *graphml, struct span tag) {
    const struct span text = {buffer_string(&graphml->text), graphml->text.size};
    if (span_is(tag, "default") && graphml->key_count)
        return (graphml->keys[graphml->key_count - 1].fallback = keep(graphml, text)) ||
               fail_memory(graphml->reader->error);
    if (span_is(tag, "data") && graphml->key && graphml->in_element)
        return buffer_check(&graphml->text, graphml->reader->error) &&
               markup_attribute(&graphml->markup, span_of(graphml->key->name), text);
    if (!span_is(tag, "node") && !span_is(tag, "edge"))
        return true;
    graphml->in_element = false;
    return markup_end(&graphml->markup);
}

static void on_start(void *context, const xmlChar *tag, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **attributes) {
    struct graphml *graphml = context;
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    buffer_clear(&graphml->text);
    if (!graphml->failed)
        settle(graphml, open_tag(graphml, span_of((const char *)tag),
                                 (struct attributes){attributes, count}));
}

static void on_end(void *context, const xmlChar *tag, const xmlChar *prefix, const xmlChar *uri) {
    struct graphml *graphml = context;
    (void)prefix, (void)uri;
    if (!graphml->failed)
        settle(graphml, close_tag(graphml, span_of((const char *)tag)));
}

static void on_text(void *context, const xmlChar *text, int length) {
    struct graphml *graphml = context;
    if (graphml->text.size < TEXT_LIMIT)
        buffer_append(&graphml->text, text, (size_t)length);
}

static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    struct graphml *graphml = context;
    (void)type, (void)public_id, (void)system_id, (void)content;
    settle(graphml, reader_fail(graphml->reader,
                                "the file declares the entity '%.40s'; entities are "
                                "not supported",
                                (const char *)name));
}

static void on_error(void *context, const xmlError *error) {
    struct graphml *graphml = context;
    if (graphml->failed || error->level != XML_ERR_FATAL)
        return;
    const char *message = error->code == XML_ERR_DOCUMENT_END && graphml->reader->text.at_end
                              ? "it does not end with </graphml>; is it truncated?"
                          : error->message ? error->message
                                           : "";
    graphml->failed = true;
    (void)reader_fail(graphml->reader, "the XML is faulty: %.*s", (int)strcspn(message, "\n"),
                      message);
}

static void feed(struct graphml *graphml, struct span text, bool is_last) {
    size_t done = 0;
    do {
        const size_t size = MIN(text.length - done, PIECE);
        if (xmlParseChunk(graphml->parser, text.start + done, (int)size, is_last) &&
            !graphml->failed && !graphml->parser->wellFormed)
            settle(graphml, reader_fail(graphml->reader, "the XML is faulty"));
        done += size;
    } while (!graphml->failed && done < text.length);
}

/* The text layer has made the file UTF-8, whatever it declares. */
static bool parse(struct graphml *graphml) {
    struct reader *reader = graphml->reader;
    bool has_begun = false;
    (void)xmlCtxtUseOptions(graphml->parser,
                            XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
    for (struct span line; !graphml->failed && text_line(&reader->text, &line);) {
        if (!has_begun)
            line = span_trim(line);
        has_begun |= span_starts_with(line, "<");
        if (has_begun)
            feed(graphml, line, false);
        if (has_begun && !graphml->failed)
            feed(graphml, span_of("\n"), false);
    }
    if (has_begun && !graphml->failed && !reader->text.failed)
        feed(graphml, span_of(""), true);
    return !graphml->failed && !reader->text.failed &&
           (graphml->graphs || reader_fail_file(reader, "there is no <graph> in it"));
}

bool read_graphml(struct reader *reader) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .cdataBlock = on_text,
                             .entityDecl = on_entity,
                             .serror = (xmlStructuredErrorFunc)on_error};
    struct graphml *graphml = array_new(1, sizeof *graphml);
    if (!graphml)
        return fail_memory(reader->error);
    graphml->reader = graphml->markup.reader = reader;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, xmlInitParser);
    graphml->parser = xmlCreatePushParserCtxt(&handler, graphml, NULL, 0, NULL);
    const bool ok = (graphml->parser || fail_memory(reader->error)) && parse(graphml) &&
                    markup_finish(&graphml->markup);
    if (graphml->parser)
        xmlFreeDoc(graphml->parser->myDoc);
    xmlFreeParserCtxt(graphml->parser);
    markup_free(&graphml->markup);
    buffer_free(&graphml->text);
    arena_free(&graphml->arena);
    free(graphml);
    return ok;
}
