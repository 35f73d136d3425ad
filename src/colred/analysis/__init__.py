"""Why a model is hard: backbones, thin directions, splits and advice."""
