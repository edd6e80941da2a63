"""Made-up prices for sending parcels."""


def size_class(grams):
    if grams <= 0:
        raise ValueError("a parcel has some weight")
    if grams <= 500:
        return "small"
    if grams <= 5000:
        return "medium"
    return "large"


def price(grams, abroad=False, express=False):
    cents = {"small": 300, "medium": 550, "large": 1200}[size_class(grams)]
    if abroad:
        cents *= 2
    if express:
        cents += 400
    return cents


def total(weights):
    cents = sum(map(price, weights))
    if len(weights) >= 10:
        cents -= cents // 10
    return cents
