// The constants that steer the methods. None of them bears on whether an answer is right: they decide how soon it
// comes, how tidy it is, and where a method gives up. Work is in ticks, so none depends on the speed of the machine.
// Prices in ticks, the margins of rounding and the limits of data types stand beside the code that they describe.
#pragma once

#include "support/monitor.h"

namespace parapet::tuning {

// The user's limits. These are the only times in seconds.

/// The time limit of a question about an unbounded region, unless the user gives one.
constexpr int kDefaultTimeLimit = 120;
/// How long after a limit each of the last steps may go on. They come in this order.
constexpr double kGraceForBounds = 0.25;
constexpr double kGraceForProjection = 0.35;
constexpr double kGraceForWitness = 0.45;
constexpr double kGraceForWording = 0.6;
/// The wait for a second opinion, which takes no more than a share of the time that is left for the verdict.
constexpr double kSecondOpinionSeconds = 1;
constexpr double kSecondOpinionShareOfTimeLeft = 0.1;

// Portfolios.

constexpr Ticks kFirstSlice = 250 * kTicksOfAMillisecond;
/// For each part of a map of boxes. It is short, so that an unfinished map has seen all parts.
constexpr Ticks kFirstSliceOfBoxes = 10 * kTicksOfAMillisecond;
/// A step that only improves an answer gets this, and a quarter of the work so far.
constexpr Ticks kSpareWork = kTicksOfASecond;
constexpr Ticks kWorkBetweenReports = 50 * kTicksOfAMillisecond;

// Zones and integer sets.

/// A quick test of whether zones cover another gives up after so many subtractions.
constexpr std::size_t kSubtractionsPerCover = 256;
constexpr std::size_t kMostInequalitiesOfZone = 128;
constexpr std::size_t kMostGeneratorsOfZone = 2048;
constexpr unsigned kVisitsBeforeWidening = 3;
/// Closing a matrix can undo widening, so that alone need not end.
constexpr unsigned kVisitsBeforeGivingUp = 40;
constexpr unsigned kRoundsOfElapsing = 8;
constexpr std::size_t kMostZonesApart = 32;
/// A zone that is settled this often at one level is taken to be on a cycle, where values would rise for ever.
constexpr unsigned kRisesBeforeSolving = 3;
/// Floats go round a cycle until they stop changing. One that is as slow as this is left to other methods.
constexpr unsigned kMostRises = 4000;
/// Up to this many values of the quotients are told apart, since sets without quotients are much easier to work on.
constexpr std::int64_t kMostCasesOfQuotients = 64;
constexpr std::size_t kGreatestDimensionToWrap = 3;
constexpr std::size_t kMostBranchesOfSimplex = 24;
constexpr int kMostLevelsOfSimplex = 8;

// The portfolio of engines.

constexpr Ticks kHeadStartOfPreferred = 20 * kTicksOfAMillisecond;
/// A guess at the total can be far off, so every engine gets at least this share of the leader's work.
constexpr Ticks kLeastShareOfEngine = 10;
/// Likewise one that does not compete.
constexpr Ticks kShareOfTrailing = 30;
/// Preparing takes memory that solving does not, and is only the first part of an engine's work.
constexpr Ticks kWeightOfPreparing = 2;
constexpr Ticks kWorkForShortFraction = 20 * kTicksOfAMillisecond;
constexpr std::size_t kBitsOfShortFraction = 512;
/// Below this many transitions, fractions cost little.
constexpr std::size_t kTransitionsWorthFloats = 2000;
constexpr int kMostPassesOverCycle = 2000;
/// A probe covers this share of what has been swept before it.
constexpr std::int64_t kSweptPerProbe = 32;
constexpr std::size_t kValuationsKept = 64;
/// Beyond this, older valuations are dropped for the sake of memory.
constexpr std::size_t kLocationsKept = 200000;
constexpr Ticks kLeastWorkOfShortFractions = 2 * kTicksOfAMillisecond;

// Methods for clock parameters.

/// The classes of DBMs multiply with each parameter, and so does the first share of polyhedra.
constexpr Ticks kFirstShareForOneParameter = 40 * kTicksOfAMillisecond;
constexpr std::size_t kMostParametersThatCount = 5;
/// It also grows with the model, once a first run has shown its size.
constexpr std::size_t kLocationsOfSmallModel = 12;
constexpr std::size_t kGreatestSizeFactor = 8;
constexpr Ticks kFirstShareOfAValuation = 2 * kTicksOfAMillisecond;
constexpr unsigned kMostRoundsThatCount = 9;
/// Polyhedra get no share that is more than this part of what the other methods seem to need.
constexpr int kWorkLeftOverShare = 8;
/// Each upper end doubles the vertices of a zone. Beyond this many parameters, every other run does without them.
constexpr std::size_t kMostParametersWithEnds = 2;
constexpr Ticks kLeastWorkOfSomePoints = 20 * kTicksOfAMillisecond;
/// A box, or a run on parametric DBMs, may cost as much as so many points.
constexpr Ticks kPointsOfABox = 16;
constexpr Ticks kPointsOfAGuidedRun = 16;
constexpr int kSlicesOfABox = 16;
/// After parametric DBMs have used up a share in vain, points get this many times as much.
constexpr Ticks kPointsOverGuidedShare = 4;
/// Below this many nodes, cutting single points out of a set costs more than plain zones save.
constexpr std::size_t kEffortOfLargeRun = 500;
constexpr std::size_t kMostPlainRuns = 32;
constexpr std::int64_t kWidthThatPays = 3;
/// Bounds straight from an engine need all faces at once.
constexpr std::size_t kMostFacesOfEngine = 64;
/// Fewer valuations are worked off sooner by boxes and points.
constexpr long kValuationsWorthExtrapolating = 100'000;
/// An extrapolating search has 2^this steps between its threshold and 0 or 1, and so many more bits for each fineness.
constexpr long kBitsOfFirstGrid = 6;
constexpr long kBitsOfFinerGrid = 3;
/// So many nodes of a chain are kept as they are, and twice as many for each fineness.
constexpr std::size_t kLengthOfFirstChains = 4;

// Parts that threads build ahead.

constexpr std::size_t kAutomataKept = 4;
/// A bounded region that needs more parts than this is cut into slabs, each with a work queue of its own.
constexpr std::size_t kPartsBeforeDividing = 8;
constexpr std::int64_t kSlabs = 8;
constexpr std::size_t kMostPartsAhead = 256;
constexpr Ticks kWorkOfPartWorthThreads = kTicksOfAMillisecond;
constexpr Ticks kWorkAhead = 200 * kTicksOfAMillisecond;
/// A part that is built ahead is put off once it costs so many times as much as any before.
constexpr Ticks kMostGrowthAhead = 4;

// Parametric MDPs.

/// A round of `reduce` can open the way for another, but later ones gain little.
constexpr int kMostRoundsOfReducing = 4;
/// These keep simplifying linear: they limit what is copied into a predecessor, and the choices compared pair by pair.
constexpr std::size_t kMostInlined = 16;
constexpr std::size_t kMostCompared = 64;
constexpr std::size_t kMostConstantLimbs = 2;
/// Rounding can make floats go round in circles.
constexpr int kMostPolicyGuesses = 100;
/// Sweeps cost far less than an elimination, and carry news of a better row further.
constexpr int kSweepsPerGuess = 8;
/// Shapes in more variables have too many corners, and get intervals.
constexpr std::size_t kMostCornerVariables = 8;
constexpr std::size_t kMostCoefficientsOfWeight = 4096;
constexpr int kMostRoundsOnCycles = 40;
constexpr int kSweepsPerRound = 8;
constexpr int kSweepsFromBelow = 200;
constexpr int kMostClimbingSweeps = 1000;
constexpr int kMostRewardRounds = 60;
constexpr int kFirstRewardSweeps = 8;
/// Up to this many probability parameters, faces are listed. Exact methods are quickest on an open face.
constexpr std::size_t kMostParametersOfListedFaces = 2;
/// A cycle on which the errors of an expansion take more sweeps is left to lifting.
constexpr int kMostSweepsOfExpansion = 400;
/// On a cycle each step earns this share of the greatest earning in addition, so that the sweeps end.
constexpr double kSlackOfExpansion = 0x1p-14;
/// The choices times the parameters. Each pair takes up to 24 bytes, on each thread.
constexpr std::size_t kMostSlopesOfExpansion = 1 << 23;
/// A cycle on which so many sweeps in floats do not settle is solved by elimination.
constexpr int kMostSweepsOfGuess = 120;
/// A number has settled once a sweep changes it by less than this share.
constexpr double kChangeOfSettledGuess = 0x1p-40;
/// While strategies on a cycle are guessed, each evaluation is followed by so many sweeps.
constexpr int kSweepsPerEvaluation = 2;

// Solution functions.

/// Functions are compared at so many points before a question is put to the decider.
constexpr std::size_t kSamplesOfEnvelope = 24;
/// A box is split if more schedulers than this may be optimal in it.
constexpr std::size_t kMostInClosedSet = 4;
/// Where many choices switch on one curve, no box is small enough, and the solution function takes over.
constexpr unsigned kSplitsPerVariable = 7;
/// So many more splits may show that a box needs no scheduler of its own.
constexpr unsigned kSplitsToSpareScheduler = 6;

// Real arithmetic.

constexpr std::size_t kMostCornersToSample = 32;
constexpr std::size_t kTriesForEachSample = 12;
/// With more terms than this, a few samples cost less than factoring.
constexpr std::size_t kTermsOfLongFormula = 64;
/// Subdivision costs less than starting a solver for about this long.
constexpr std::size_t kFirstBoxesOfSubdivision = 48;
/// Where polynomials touch, subdivision never ends.
constexpr std::size_t kMostBoxesOfSubdivision = 65'536;
/// From this degree on, the complete methods may stall.
constexpr unsigned kStallingDegree = 5;
constexpr Ticks kFirstSliceOfStallingMethod = 60 * kTicksOfAMillisecond;
/// Factoring cannot be interrupted.
constexpr std::size_t kMostTermsToFactor = 20'000;
/// The faces of a box on which a polynomial vanishes are sought among all `3^n`.
constexpr std::size_t kMostVariablesForFaces = 8;
/// The signs of n factors make `2^(n-1)` cases.
constexpr std::size_t kMostFactorsForCases = 3;
/// Fourier-Motzkin elimination adds an atom for each pair of bounds, and multiplies their coefficients.
constexpr std::size_t kMostLinearPairs = 256;
constexpr std::size_t kMostCurvedPairs = 4;
/// Putting in a solved variable multiplies degrees.
constexpr unsigned kMostDegreeAfterSolving = 128;
/// A cylindrical decomposition is not begun beyond these, since a resultant cannot be interrupted.
constexpr std::size_t kMostCurvesToProject = 48;
constexpr unsigned kMostResultantDegree = 800;
constexpr double kMostResultantWork = 4096;
constexpr unsigned kMostDegreeOverIrrational = 160;
/// A covering halves a box with more curves of one patch, since most of them miss a half.
constexpr std::size_t kMostCurvesInBox = 8;
constexpr unsigned kMostSplitsOfCovering = 8;
constexpr double kMostResultantWorkOfCovering = 65'536;
constexpr std::size_t kMostTermsOfCoveringAtom = 2000;
/// A value that this many bits do not tell from 0 is most likely 0.
constexpr long kNarrowBits = 96;
/// The cost of the general test for 0 rises steeply with the product of the degrees of the coordinates.
constexpr double kMostConjugates = 150;
constexpr Ticks kFirstSliceOfProjection = kTicksOfASecond;
constexpr std::size_t kMostTermsOfProjection = 100'000;
constexpr Ticks kWorkToSimplifyFormula = 500 * kTicksOfAMillisecond;
constexpr Ticks kWorkToSimplifyAtom = 100 * kTicksOfAMillisecond;
constexpr int kMostPassesToSimplify = 3;
/// Rounding gains nothing on denominators up to this one.
constexpr int kShortDenominator = 10;
/// An irrational point that this many bits do not round into its set is likely on the boundary.
constexpr std::size_t kHopefulBits = 48;
/// A point with a longer denominator is worth a second search, in the interior of its set.
constexpr int kLongDenominator = 1000;
constexpr std::size_t kBoxesToMeasureRegion = 2000;
constexpr std::size_t kBoxesToMeasureSliver = 50'000;

// Solvers.

constexpr Ticks kFirstSliceOfZ3 = 60 * kTicksOfAMillisecond;
/// A slice longer than this counts as none, so that a cvc5 that gives up is not asked again for ever.
constexpr Ticks kLongestSliceOfCvc5 = 1000 * kTicksOfASecond;
constexpr unsigned kMostMissedOpinionsInARow = 3;
/// The most work on one sentence for a cvc5 that lacks libpoly. Its method is incomplete, and never gives up by itself.
constexpr Ticks kMostWorkWithoutLibpoly = 10 * kTicksOfASecond;
/// Z3 does so much work alone before a race. It ends most sentences in less than cvc5 takes to start.
constexpr Ticks kHeadStartOfZ3 = 30 * kTicksOfAMillisecond;

// Certificates.

constexpr std::size_t kMostPartsToSample = 200;
/// A finite witness is sought up to here, in the place of one at infinity.
constexpr std::int64_t kLargestStandIn = 1 << 14U;
constexpr std::size_t kMostCornerVariablesOfProof = 8;
constexpr std::size_t kMostSystemsOfProof = 20'000;
constexpr std::size_t kMostTiles = 1'000'000;
/// Each cut of a cell adds two nodes.
constexpr std::size_t kNodesOfSmallQuotient = 1'000;
constexpr std::size_t kMostNodesOfQuotient = 2'000'000;
/// The values of the parameters of --forall that a proof may pick from.
constexpr std::size_t kMostIntegerCandidates = 400;
constexpr std::size_t kRealCandidates = 24;
constexpr long kBitsOfPickAtOpenSide = 48;
constexpr std::size_t kMostSplitsOfPicking = 40;
/// Up to this many cells, rational functions are cheap.
constexpr std::size_t kCellsOfSmallProof = 200;
constexpr std::size_t kMostHalvingsOfSmallProof = 6;
constexpr std::size_t kMostHalvingsOfLargeProof = 24;
/// A chain of this many classes is halved, to keep the tree shallow.
constexpr std::size_t kLongChain = 40;
constexpr std::size_t kMostUnboundedClasses = 3 * kLongChain;
constexpr std::size_t kMostIntegerBounds = 20'000;
/// A proof that a set is empty counts the boxes and lemmas that it tries, by their size.
constexpr std::size_t kMostStepsOfEmptiness = 12'000;
constexpr std::size_t kMostStepsOfHalving = 1'500;
constexpr std::size_t kFirstStepsOfHalving = 24;
constexpr std::size_t kMostHalvingsOfEmptiness = 48;
constexpr std::size_t kMostFactsToCombine = 12;
constexpr std::size_t kMostTermsToDivide = 400;
/// The value at a witness is no part of a verdict. If it is longer than this, it is not worth a proof of its own.
constexpr std::size_t kMostLettersOfClaimedValue = 100;
/// From this many open probability parameters on, a box has too many faces to take them one by one.
constexpr std::size_t kSidesOfClosedBox = 3;
/// From this many integer parameters on, the simplest valuation ties too many bounds.
constexpr std::size_t kIntegersOfGenericSample = 4;
constexpr std::size_t kMostHalvingsOfSweeps = 48;
/// A range without an upper end is cut at ever greater values, up to this one.
constexpr long kLargestBisected = 1L << 24U;
constexpr std::int64_t kFinenessOfPicks = 20;
/// Stretches of this many rounds are tried first, and then ever longer ones, before the whole deadline is swept.
constexpr std::int64_t kFirstStretch = 1024;
constexpr std::int64_t kGrowthOfStretch = 16;
constexpr Ticks kFirstSliceOfProof = 100 * kTicksOfAMillisecond;
/// A tick of work on systems takes about this much longer than one of a sweep.
constexpr Ticks kSlownessOfSystems = 8;

// Checkers.

/// Up to this many states a solution function is cheap, and it has the simplest witnesses.
constexpr std::size_t kStatesOfSmallSystem = 60;
/// State elimination for all classes of a part costs about as much as for this many of them, one by one.
constexpr std::size_t kClassesAtCostOfAll = 4;
/// Decisions on larger polynomials take long steps that no limit can interrupt.
constexpr double kMostWorkOnPolynomial = 2e6;
/// If one bound straight from an engine takes more than this, a pMDP would cost more than such bounds do.
constexpr Ticks kWorkOfSmallSystem = 30 * kTicksOfAMicrosecond;
constexpr long kMostBitsOfWitness = 40;

// The refiner.

constexpr std::size_t kSmallestBatch = 8;
constexpr std::size_t kLargestBatch = 1024;
constexpr Ticks kWorkOfBoxWorthThreads = 20 * kTicksOfAMicrosecond;
/// What the arithmetic on one block costs, besides its bounds.
constexpr Ticks kTicksOfBlock = 15 * kTicksOfAMicrosecond;
constexpr std::size_t kMostOpenBoxes = 200'000;
/// Bounds are rounded, so a side with less than this share of its range gains nothing by a split.
constexpr double kThinnestSide = 0x1p-48;
constexpr unsigned kSplitsBetweenSensitivities = 5;
constexpr double kLeastSensitivity = 0x1p-12;

// Branch and bound.

constexpr std::size_t kFirstSamples = 12;
constexpr std::size_t kFirstSamplesOfEngine = 3;
constexpr std::size_t kFirstBoxesOfSmallSystem = 7;
constexpr std::size_t kMostBoxesWithoutBound = 64;
/// A float estimate is trusted to this relative error when it says that a point is of no use.
constexpr double kErrorOfEstimate = 1e-6;
/// Boxes give up at a tolerance below this share of the value.
constexpr double kFinestToleranceOfBoxes = 0x1p-44;
/// Each round of an optimisation divides the tolerance by this.
constexpr long kRefinementOfRound = 32;
/// The bounds on a small optimum are brought within 1 part in this many, if that is quick.
constexpr long kPartsOfSmallOptimum = 100'000;
/// The best value of a probability parameter is told from 0 down to 10 to the minus this.
constexpr long kDecadesOfSmallestOptimum = 15;
constexpr int kGuessesAtOptimum = 2;
/// A clock parameter without an upper end is doubled up to here, or up to the second where that is only a guess.
constexpr std::int64_t kFarthestValue = std::int64_t{1} << 40;
constexpr std::int64_t kFarthestGuess = std::int64_t{1} << 14;
/// A witness is put at infinity if its value gains by this many doublings in a row.
constexpr int kDoublingsTowardsInfinity = 4;
/// An objective that no value up to here meets is asked about all values at once.
constexpr std::int64_t kLongestEagerStep = 64;
/// For the proof that an optimum is not attained.
constexpr Ticks kLeastWorkOnAttainment = 100 * kTicksOfAMillisecond;
/// With more probability parameters, decisions on a solution function are slow however few states there are.
constexpr std::size_t kMostParametersOfSmallSystem = 3;
/// With more, a solution function rarely finds an optimum before boxes do, and gets this part of a turn.
constexpr Ticks kShareOfUnlikelyDecisions = 8;
/// Ascents get as much work as boxes from this many parameters on. With fewer they get less in proportion.
constexpr std::size_t kParametersOfEvenShare = 16;
/// Rounding the end of an ascent may cost an optimum this share of the tolerance.
constexpr double kLossByRounding = 1.0 / 16;
/// An end is given up after so many roundings that seem to meet the target, and do not.
constexpr int kMostMissesOfRounding = 3;
/// One guess by zones may take this, and as much as all boxes so far. Those may have a much faster engine.
constexpr Ticks kWorkOfEngineTangent = 200 * kTicksOfAMillisecond;
/// Doubles prove so many digits of a value even on cycles, where more would take fractions.
constexpr long kDigitsOfCandidate = 9;
/// With --precision, the search for an exact optimum gets this, and a part of the work so far.
constexpr Ticks kShortAttempt = 3 * kTicksOfAMillisecond;
constexpr Ticks kWorkOverShortAttempt = 64;

// Gradient ascent.
// The steps of an ascent, as shares of a parameter's range, and the factors by which they change.
constexpr double kFirstStepOfAscent = 1.0 / 16;
constexpr double kLongestStepOfAscent = 1.0 / 4;
constexpr double kGrowthOfStep = 1.25;
constexpr double kShrinkingOfStep = 0.5;
constexpr int kMostStepsOfAscent = 300;
/// An ascent ends once a step promises less than this share of the value.
constexpr double kLeastGainOfStep = 1e-11;
/// Below this share, it also ends if so many steps like it would not reach the level that counts.
constexpr double kSmallGainOfStep = 1e-3;
constexpr double kStepsToReachLevel = 50;
/// Past a level that is to be reached it takes so many more steps, since a margin makes for shorter fractions.
constexpr int kStepsPastLevel = 4;
/// It keeps this share of a range away from an end that is left out, where the value may jump.
constexpr double kDistanceFromOpenEnd = 0x1p-20;
/// A start near the best end so far has one in so many coordinates drawn anew.
constexpr unsigned kCoordinatesPerRedrawn = 3;
constexpr int kRoundsOfProjecting = 16;

// Fronts, and optima subject to a requirement.
/// Between the incumbent, the levels that were too hard and the bound, gaps of less than this part of the whole are
/// left until more work is allowed.
constexpr int kPartsOfGapBetweenLevels = 64;
/// By default, a curve is sampled at so many points.
constexpr int kStepsAlongFront = 100;
/// The points are this many times nearer to the front than to each other.
constexpr int kTolerancesOverGap = 256;
/// For the exact map of the requirement, which all steps then share.
constexpr Ticks kWorkToMapConstraint = 4 * kTicksOfASecond;
/// The most valuations of a piece that are listed, where a criterion changes from one to the next.
constexpr long kMostValuationsOnFront = 20'000;

// Uncontrolled parameters.

constexpr std::size_t kMostScenarios = 100;
constexpr std::size_t kMostScenariosAtOnce = 4;
constexpr std::size_t kMostRefutationsOfReals = 8;
constexpr long kMostScenariosOfEngine = 1000;
/// For quantifier elimination, unless the user gives a time limit.
constexpr Ticks kWorkOfProjection = 20 * kTicksOfASecond;
/// Within a box, the uncontrolled parameters are split down to this share of its width.
constexpr double kShareOfInnerBoxes = 0.25;
/// Around a smooth worst case, the inner boxes grow from this number with the root of their size for each parameter.
constexpr double kInnerBoxesForWhole = 32;
/// A box that has less than this share of the region's width gets no more inner boxes for that.
constexpr double kFinestWidth = 0x1p-20;
constexpr double kMostInnerBoxes = 40'000;

// Maps and piecewise values.

constexpr std::size_t kPartsBeforeInference = 2;
constexpr std::size_t kPartsAtOnce = 8;
/// A monotone range is bisected if it is this many times as long as the last class in it.
constexpr std::int64_t kClassesInRangeToBisect = 8;
/// The halves of a box bisect a clock parameter again, so its own bracket is no finer than this part of the range.
constexpr std::int64_t kStepsInBracket = 8;
/// An exact map goes through at most this many clock valuations one by one, one monotone parameter aside.
constexpr double kMostValuationsOneByOne = 5000;
constexpr std::size_t kBoxesBeforeTightnessTest = 24;
constexpr std::size_t kPointsOfTightnessTest = 7;
/// Work on an unbounded region ends once the answer has this size.
constexpr std::size_t kMostTermsOfBorders = 10'000;
constexpr std::size_t kMostCharactersOfPieces = 200'000;
constexpr std::size_t kCharactersAroundFormula = 40;
constexpr std::size_t kMostPartsInBoxes = 64;
constexpr std::size_t kMostPartsInExport = 200;
constexpr std::int64_t kMostRays = 32;
/// For a witness of a requirement with several parts, in one class.
constexpr std::size_t kAscentsOfRequirement = 8;
/// With more probability parameters, neither an exact map nor the corners are tried beside boxes.
constexpr int kMostRealsOfExactMap = 4;
/// Bounds of second order get a trial in a map after so many boxes, and again whenever there are four times as many.
constexpr std::size_t kBoxesBeforeNarrowing = 256;

// Answers.

constexpr Ticks kWorkToSimplifyWitness = 5 * kTicksOfASecond;
/// For the exact value of an optimum, and for the optimal set. A self-check also gets as much as the search has taken.
constexpr Ticks kWorkToRecheck = 10 * kTicksOfASecond;
/// For the ten digits that the text of `check` shows. Failing those, it shows the bounds that gave the verdict.
constexpr Ticks kWorkForDigits = 300 * kTicksOfAMillisecond;
/// After this much work on an exact value, a note names --precision.
constexpr Ticks kWorkBeforeHint = 2 * kTicksOfASecond;
/// The first attempt to answer all points of a sweep by one run.
constexpr Ticks kFirstSliceOfSweep = kTicksOfASecond;
constexpr Ticks kWorkToCountLocations = 5 * kTicksOfASecond;
constexpr Ticks kWorkToMergeFormulas = 4 * kTicksOfASecond;
constexpr Ticks kWorkToCompareFormulas = 50 * kTicksOfAMillisecond;
/// Sample points that tell formulas apart, and that rank pieces.
constexpr std::size_t kPointsToTellApart = 24;
constexpr std::size_t kPointsToRankBy = 8;
constexpr std::size_t kMostProductsToWiden = 16;
constexpr std::size_t kWitnessesToChooseFrom = 8;
/// After a limit, no more than this is put into words with care: regions in over two clock parameters, and boxes.
constexpr std::size_t kMostRegionsInHaste = 8;
constexpr std::size_t kMostBoxesInHaste = 10'000;
constexpr std::size_t kBoxesToMeasureBy = 400;
/// For the coverage, an unbounded parameter is counted to this many times the start of the last open part, plus the
/// first reach if there are at most two such parameters, and else the second.
constexpr std::int64_t kReachOverLandmarks = 16;
constexpr std::int64_t kReachInPlane = 1'000'000;
constexpr std::int64_t kReachInSpace = 100;
/// A set that would take more steps than this to count is measured by so many samples.
constexpr double kMostStepsToCount = 2000;
constexpr std::size_t kSamplesToMeasureBy = 4096;
/// A loop that avoids the goal is sought in runs of up to so many commands, for up to so much work.
constexpr std::size_t kMostCommandsOfALoop = 400;
constexpr Ticks kWorkForALoop = 2 * kTicksOfASecond;
/// A run that nobody asked for is shown if it is found with so much work, and has at most so many steps.
constexpr Ticks kWorkForUnaskedRun = 20 * kTicksOfAMillisecond;
constexpr std::size_t kMostStepsUnasked = 10;

// Expected rewards that depend on clock parameters.

/// How many values a wide range loses at its first cut. Each later cut takes twice as many.
constexpr long kFirstStrideOfLinearClass = 8;
/// After so many cells, the rest of a class waits for its next turn.
constexpr std::size_t kCellsOfLinearClassAtOnce = 64;
/// A class gets this for each of its valuations to be solved as a whole. After that they are solved one by one.
constexpr Ticks kWorkOfLinearValuation = 20 * kTicksOfAMillisecond;
/// The search for a maximum gives up once it has passed 2 to this power, and has no bound.
constexpr std::size_t kBitsOfEndlessValue = 100;

}  // namespace parapet::tuning
