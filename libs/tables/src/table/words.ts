/** The words by which a file says what its numbers are. */

const LONGEST_TITLE = 300;

const among = (words: string): ((word: string) => boolean) => {
  const known = new Set(words.split(' '));
  return (word) => known.has(word);
};

const LENGTHS: [number, string][] = [
  [1, 'm meter meters metre metres'],
  [1e3, 'km kms kilometer kilometers kilometre kilometres'],
  [1e-2, 'cm centimeter centimeters centimetre centimetres'],
  [1e-3, 'mm millimeter millimeters millimetre millimetres'],
  [0.3048, 'ft foot feet'],
  [0.9144, 'yd yard yards'],
  [1609.344, 'mi mile miles'],
];

/** The metres in each unit of length. */
export const METRES_IN: ReadonlyMap<string, number> = new Map(
  LENGTHS.flatMap(([metres, words]) => words.split(' ').map((word) => [word, metres] as const)),
);

export const isDegrees = among('° deg degree degrees lat latitude lon lng longitude wgs');
export const isPowerUnit = among('dbm dbw mw');
/** Units of a position that cannot be turned into metres. */
export const isOtherLength = among('px pixel pixels inch inches wavelengths lambda rad radians');

export function isUnit(word: string): boolean {
  return METRES_IN.has(word) || ['db', '°', 'deg'].includes(word) || isPowerUnit(word);
}

/** A word of a cell that states nothing but a unit. */
export function isUnitWord(word: string): boolean {
  return isUnit(word) || isOtherLength(word) || /^(in|units?|linear|degrees?)$/.test(word);
}

export const isApWord = among('ap aps apid access bs ru oru rrh trp gnb');
export const isUserWord = among('ue ues ueid user users userid ms terminal');
export const isLabelWord = among(
  'id ids index idx no nr num number name names label labels unnamed row node site antenna note notes remark remarks comment comments description',
);
/** What a site file holds besides x, y and gains. */
export const isOtherQuantity = among(
  'z height alt altitude elevation floor azimuth tilt bearing heading angle theta phi radius range distance dist area side frequency freq channel power noise antennas year date time',
);

/** What tells a coordinate from a user, among gains. */
export const isCoordinate = among('x y lat lon latitude longitude');
/** A word that leaves a quantity what it is, as in "thermal noise level". */
export const isQualifier = among('in tx transmit thermal level figure pos position ap ue user');
/** A word that adds nothing to a remark on rows and columns. */
export const isFiller = among('a an the one is are in as for per each index point points');

/** The titles of x and y among positions. */
export const AXES = {
  x: /^(?:(?:pos|coord)?x(?:[kcm]?m|pos|position|coord|coordinate)?|east|easting|real)$/,
  y: /^(?:(?:pos|coord)?y(?:[kcm]?m|pos|position|coord|coordinate)?|north|northing|imag)$/,
};
/** As surveyors write them. These count only as a pair, and where there are no x and y. */
export const COMPASS = {
  x: /^(?:e|east(?:ings?)?|[oöø]st(?:wert)?|oost|este?|leste|rechts(?:wert)?|rw)$/,
  y: /^(?:n|north(?:ings?)?|nord(?:wert)?|noord|norr|norte|hoch(?:wert)?|hw)$/,
};
export const isNoAxis = among(
  'id index z height altitude elevation r rho ρ radius range dist distance angle theta θ phi φ az azimuth bearing heading w westing southing',
);

/** The words of a title, in lower case: x and km for xKm, x_km or "X (km)". */
export function splitWords(title: string): string[] {
  return (
    title
      .slice(0, LONGEST_TITLE)
      .normalize('NFKC')
      .replace(/dB([mW]?)(?![a-z])/g, (_, of: string) => ` db${of.toLowerCase()} `)
      .replace(/\bmW\b/g, 'mw')
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+|°/gu) ?? []
  );
}

/** The words of a remark, without those after a number: "a 1 km square" states no unit. */
export function unquantifiedWords(note: string): string[] {
  return splitWords(note.slice(0, LONGEST_TITLE).replace(/\d[ -]?[\p{L}°]+/gu, ' '));
}

/** The node that a title such as "AP id", or a label such as UE3, speaks of. */
export function nodeNamedBy(text: string): 'ap' | 'user' | undefined {
  const words = splitWords(text).filter(
    (word) => !isLabelWord(word) && !/^(?:points?|db)$/.test(word),
  );
  if (words.length !== 1) return undefined;
  return isApWord(words[0]) ? 'ap' : isUserWord(words[0]) ? 'user' : undefined;
}

/** The one kind of node that a name such as UEpositions mentions. */
export function nodeMentionedIn(name: string): 'ap' | 'user' | undefined {
  // Capitals that run into a word are a word of their own.
  const words = [
    ...splitWords(name),
    ...splitWords(name.replace(/(?<=\p{Lu}{2})(?=\p{Ll})/gu, ' ')),
  ];
  const [isAp, isUser] = [words.some(isApWord), words.some(isUserWord)];
  return isAp === isUser ? undefined : isAp ? 'ap' : 'user';
}

/** A label such as #1, which starts as a comment does. */
export const HASH_NUMBER = /^#\d+$/;

/** AP# for AP12. */
export function patternOf(label: string): string {
  return label.replace(/\d+/g, '#');
}

/** Whether these differ only in their numbers, as AP1 and AP2 do. */
export function areNumberedAlike(labels: readonly string[]): boolean {
  const pattern = patternOf(labels[0] ?? '');
  return /\d/.test(labels[0] ?? '') && labels.every((label) => patternOf(label) === pattern);
}
