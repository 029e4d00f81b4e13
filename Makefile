INSTALLED := node_modules/.package-lock.json

.PHONY: build compile generate test test-long lint

build: compile
	@node scripts/build-image.mjs
	@node scripts/link.mjs

compile: $(INSTALLED)
	node scripts/build.mjs

generate: compile
	node scripts/generate.mjs

test: compile
	npm test

test-long: compile
	npm run test:long

lint: $(INSTALLED)
	npm run lint
	npm run typecheck

# No dependency needs its install script, those of ssh2 would look for a C++ compiler, and our own would compile twice.
$(INSTALLED): package.json package-lock.json
	npm ci --include=dev --ignore-scripts --no-audit --no-fund
	@touch $@
