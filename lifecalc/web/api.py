from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from lifecalc.web.asking import answer_request
from lifecalc.web.request import CalculationSerializer
from lifecalc.web.response import CalculationAnswerSerializer, answer_json

EXAMPLE = {"kind": "ball", "C": 45, "equivalent": 7.5, "rpm": 1500}


class Calculate(APIView):
    # It stores nothing, so a viewer may post here.
    permission_classes = [IsAuthenticated]

    @extend_schema(
        summary="Rate one bearing's life, or find the rating that it needs",
        tags=["calculator"],
        request=CalculationSerializer,
        responses=CalculationAnswerSerializer,
        examples=[OpenApiExample("A ball bearing under a steady load", EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        return Response(answer_json(answer_request(request.data)))
