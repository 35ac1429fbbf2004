"""Verifies a TINGUIN receipt with jwcrypto. docs/receipts.md describes each check.

Your site must still keep each request, accept it once, and store the key.
"""

import hashlib
import json
import re
from datetime import datetime, timezone
from decimal import Decimal

from jwcrypto import jwk, jws
from jwcrypto.common import base64url_decode, base64url_encode

ENVELOPE = ("type", "v", "challenge", "expiresAt", "keys", "signer")


class Refused(Exception):
    """Its argument is the code that TINGUIN's own verifier gives."""


def demand(holds, code):
    if not holds:
        raise Refused(code)


def hash_request(request):
    """RFC 8785, as far as a request needs it. Write a fractional quantity as a string."""
    text = json.dumps(request, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return base64url_encode(hashlib.sha256(text.encode()).digest())


def read_signed(receipt):
    try:
        header = json.loads(base64url_decode(receipt.split(".")[0]))
        demand(header.get("alg") == "ES256", "wrong-algorithm")
        demand(header.get("typ") == "tinguin-receipt+jwt", "wrong-type")
        key = jwk.JWK(**{name: header["jwk"][name] for name in ("kty", "crv", "x", "y")})
        token = jws.JWS()
        token.deserialize(receipt)
        token.verify(key, alg="ES256")
        claims = json.loads(token.payload)
        demand(claims["v"] == 1 and claims["sub"] == key.thumbprint(), "malformed-receipt")
    except jws.InvalidJWSSignature as error:
        raise Refused("bad-signature") from error
    except (AttributeError, KeyError, TypeError, ValueError, jws.JWException) as error:
        raise Refused("malformed-receipt") from error
    return key, claims


def check_payment(claims, request):
    """Line 2 of what was shown is the payee, and line 3 the total, in every language."""
    _, payee, total = (str(claims.get("shown")).split("\n") + ["", ""])[:3]
    shown = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ([A-Z]{3})", total)
    amount = request["amount"]
    demand(
        shown and (Decimal(shown[1]), shown[2]) == (Decimal(amount["value"]), amount["currency"]),
        "amount-mismatch",
    )
    name = re.sub(r"[ \t\r\n]+", " ", request["payee"]["name"]).strip(" ")
    spelt_out = r"⟦U\+([0-9A-F]{4,5})⟧"
    demand(re.sub(spelt_out, lambda code: chr(int(code[1], 16)), payee) == name, "payee-mismatch")
    payment = {field: value for field, value in request.items() if field not in ENVELOPE}
    demand(claims.get("payment") == payment, "request-mismatch")


def verify_receipt(receipt, *, request, origin, key, issuer=None, at=None):
    """Returns the key that signed, as a JWK, and the claims. `key` is a JWK or "first-use".

    It does not check a form's answers, so treat them as any input from a user.
    """
    demand(key, "key-required")
    demand("challenge" in request and "expiresAt" in request, "invalid-request")
    signer, claims = read_signed(receipt)
    demand(key == "first-use" or jwk.JWK(**key).thumbprint() == claims["sub"], "key-mismatch")
    demand(claims.get("aud") == origin, "origin-mismatch")
    demand(issuer is None or claims.get("iss") == issuer, "issuer-mismatch")
    demand(claims.get("nonce") == request["challenge"], "challenge-mismatch")
    if request["type"] == "payment":
        check_payment(claims, request)
    demand(claims.get("request_hash") == hash_request(request), "request-mismatch")
    expiry = datetime.fromisoformat(request["expiresAt"].replace("Z", "+00:00"))
    demand((at or datetime.now(timezone.utc)) <= expiry, "expired")
    # This verifier knows no certificates, so it accepts no request that asks for one.
    demand("signer" not in request, "no-certificate")
    return signer.export_public(as_dict=True), claims
