# Installing, and the source archive.

.PHONY: install uninstall dist
ROOT = $(DESTDIR)$(PREFIX)
SHARED_FILES = $(wildcard jobs/*.yaml) slurm/run.sbatch
MANUAL = README.md $(shell find docs -type f)

install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) "$(ROOT)/bin/evocover"
	install -D -m 644 share/evocover.bash "$(ROOT)/share/bash-completion/completions/evocover"
	sed 's|@VERSION@|$(VERSION)|; s|@PREFIX@|$(PREFIX)|' share/evocover.1 > $(BUILD)/evocover.1
	install -D -m 644 $(BUILD)/evocover.1 "$(ROOT)/share/man/man1/evocover.1"
	@for file in $(SHARED_FILES); do install -D -m 644 $$file "$(ROOT)/share/evocover/$$file" || exit; done
	@for file in $(MANUAL); do install -D -m 644 $$file "$(ROOT)/share/doc/evocover/$$file" || exit; done

uninstall:
	rm -f "$(ROOT)/bin/evocover" "$(ROOT)/share/man/man1/evocover.1" \
		"$(ROOT)/share/bash-completion/completions/evocover"
	@for file in $(SHARED_FILES); do rm -f "$(ROOT)/share/evocover/$$file"; done
	@for file in $(MANUAL); do rm -f "$(ROOT)/share/doc/evocover/$$file"; done
	@find "$(ROOT)/share/evocover" "$(ROOT)/share/doc/evocover" -type d -empty -delete 2>/dev/null || true

# The archive holds the latest commit, and the name of that commit for the provenance of results.
dist:
	@mkdir -p $(BUILD)
	git rev-parse --short=12 HEAD > $(BUILD)/COMMIT
	git archive --prefix=evocover-$(VERSION)/ --add-file=$(BUILD)/COMMIT \
		--output=$(BUILD)/evocover-$(VERSION).tar.gz HEAD
