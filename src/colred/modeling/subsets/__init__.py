"""Which of these amounts add up to this payment?"""
