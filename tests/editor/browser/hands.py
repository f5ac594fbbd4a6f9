"""What several browser tests do."""

from playwright.sync_api import expect


def drop_file(page, path, on="#drop"):
    transfer = page.evaluate_handle(
        """([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        }""",
        [path.name, list(path.read_bytes())],
    )
    expect(page.locator(on)).to_be_visible()
    page.dispatch_event(on, "drop", {"dataTransfer": transfer})


def saved(page, folder, start):
    with page.expect_download() as download:
        start()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path
