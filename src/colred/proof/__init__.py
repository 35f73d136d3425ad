"""VIPR certificates. The checker shares no code with the writer or with any search."""

from colred.proof.checker import Proven, check_certificate, verify_certificate

__all__ = ["Proven", "check_certificate", "verify_certificate"]
