"use strict";

{
  const { schema, csrf } = document.getElementById("reference").dataset;
  const nothing = () => null;
  SwaggerUIBundle({
    url: schema,
    dom_id: "#reference",
    docExpansion: "list",
    defaultModelsExpandDepth: -1,
    validatorUrl: null, // Its badge would be fetched from the internet.
    showMutatedRequest: false, // The curl line is for a script, which needs no CSRF token.
    requestInterceptor(request) {
      request.headers["X-CSRFToken"] = csrf;
      return request;
    },
    plugins: [() => ({ components: { InfoContainer: nothing } })], // The page has its own heading.
  });
}
