"""What the page is told, as JSON. `static/js/types.js` describes each shape."""
