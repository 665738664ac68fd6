from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from fleet.api.problems import error_body

WORDS = {
    400: "The request cannot be read, or is for a host name that this service does not answer to.",
    404: "There is nothing at this address. /api/v1/ lists the resources.",
}


class ApiAnswersMiddleware(MiddlewareMixin):
    """What Django answers by itself under /api/, before any view is reached, is made fit for a script."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        status = response.status_code
        if not request.path.startswith("/api/"):
            return response
        if status == 301:
            # After a 301 for a missing slash, clients turn a POST into a GET: it would answer 200 and save nothing.
            response.status_code = 308
        elif status >= 400 and response.get("Content-Type") != "application/json":
            return JsonResponse(error_body(status, WORDS.get(status, f"{response.reason_phrase}.")), status=status)
        return response
