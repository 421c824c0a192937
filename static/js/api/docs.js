const root = document.getElementById("api-docs");

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  // Left unset, Swagger UI asks its makers' site to validate the schema.
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = document.body.dataset.csrf;
    return request;
  },
});
