"""Made-up stories in two scripts that share no word."""

import random

LETTERS = "abdeiklmnoprstu"
CYRILLIC = str.maketrans(LETTERS, "абдеиклмнопрсту")


def story(number, language):
    chance = random.Random(number)
    words = ["".join(chance.choices(LETTERS, k=chance.randint(3, 7))) for _ in range(80)]
    lines = [" ".join(chance.choices(words, k=chance.randint(3, 30))).capitalize() for _ in range(40)]
    lines = [f"{words[0]} {words[1]}".upper(), *(line + chance.choice("...?!") for line in lines)]
    if language == "ru":
        return [line.lower().translate(CYRILLIC).capitalize() for line in lines]
    return lines


def anthology_text(numbers, language):
    return "\n\n".join(line for number in numbers for line in story(number, language))
