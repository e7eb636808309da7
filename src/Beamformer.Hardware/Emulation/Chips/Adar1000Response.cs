namespace Beamformer.Hardware.Emulation.Chips;

/// <summary>What an ADAR1000 channel does to a signal, as the nearest state, for any register values.</summary>
internal static class Adar1000Response
{
    public const int Weakest = 63;

    // The modulator's weights that give each multiple of 2.8125°. Their arctangent is up to 3° off, which is more than a step.
    private static readonly (int I, int Q)[] Weights =
    [
        (31, 0),
        (31, 1),
        (31, 3),
        (31, 4),
        (31, 6),
        (30, 7),
        (30, 8),
        (29, 10),
        (29, 11),
        (28, 13),
        (28, 14),
        (27, 15),
        (26, 16),
        (25, 17),
        (24, 19),
        (23, 20),
        (22, 21),
        (21, 22),
        (20, 23),
        (19, 24),
        (18, 24),
        (16, 25),
        (15, 26),
        (14, 26),
        (12, 27),
        (11, 28),
        (10, 28),
        (8, 28),
        (7, 29),
        (5, 29),
        (4, 29),
        (2, 29),
        (1, 29),
        (-1, 29),
        (-3, 29),
        (-4, 29),
        (-6, 29),
        (-7, 28),
        (-8, 28),
        (-10, 28),
        (-11, 27),
        (-13, 26),
        (-14, 26),
        (-15, 25),
        (-17, 24),
        (-18, 24),
        (-19, 23),
        (-20, 22),
        (-22, 21),
        (-23, 20),
        (-24, 19),
        (-25, 17),
        (-25, 16),
        (-26, 15),
        (-27, 14),
        (-28, 13),
        (-28, 11),
        (-29, 10),
        (-30, 8),
        (-30, 7),
        (-30, 6),
        (-31, 4),
        (-31, 3),
        (-31, 1),
        (-31, 0),
        (-31, -1),
        (-31, -3),
        (-31, -4),
        (-31, -6),
        (-30, -7),
        (-30, -8),
        (-29, -10),
        (-29, -11),
        (-28, -13),
        (-28, -14),
        (-27, -15),
        (-26, -16),
        (-25, -17),
        (-24, -19),
        (-23, -20),
        (-22, -21),
        (-21, -22),
        (-20, -23),
        (-19, -24),
        (-18, -24),
        (-16, -25),
        (-15, -26),
        (-14, -26),
        (-12, -27),
        (-11, -28),
        (-10, -28),
        (-8, -28),
        (-7, -29),
        (-5, -29),
        (-4, -29),
        (-2, -29),
        (-1, -29),
        (1, -29),
        (3, -29),
        (4, -29),
        (6, -29),
        (7, -28),
        (8, -28),
        (10, -28),
        (11, -27),
        (13, -26),
        (14, -26),
        (15, -25),
        (17, -24),
        (18, -24),
        (19, -23),
        (20, -22),
        (22, -21),
        (23, -20),
        (24, -19),
        (25, -17),
        (25, -16),
        (26, -15),
        (27, -14),
        (28, -13),
        (28, -11),
        (29, -10),
        (30, -8),
        (30, -7),
        (30, -6),
        (31, -4),
        (31, -3),
        (31, -1),
    ];

    // Loss against amplifier code. The attenuated curves' points beyond 16 to 30 dB are the direct ones, 15.2 dB down.
    private static readonly (int Code, double LossDb)[] ReceiveDirect =
    [
        (127, 0),
        (117, 1),
        (106, 2),
        (95, 3),
        (83, 4),
        (71, 5),
        (60, 6),
        (50, 7),
        (41, 8),
        (34, 9),
        (27, 10),
        (18, 12),
        (12, 14),
        (8, 16),
        (4, 18),
        (1, 20),
        (0, 21),
    ];

    private static readonly (int Code, double LossDb)[] TransmitDirect =
    [
        (127, 0),
        (110, 1),
        (97, 2),
        (86, 3),
        (76, 4),
        (67, 5),
        (59, 6),
        (51, 7),
        (44, 8),
        (39, 9),
        (34, 10),
        (26, 12),
        (20, 14),
        (15, 16),
        (11, 18),
        (8, 20),
        (0, 22),
    ];

    private static readonly (int Code, double LossDb)[] ReceiveAttenuated =
    [
        (127, 15.2),
        (121, 16),
        (99, 18),
        (75, 20),
        (53, 22),
        (36, 24),
        (24, 26),
        (16, 28),
        (11, 30),
        (8, 31.2),
        (0, 37),
    ];

    private static readonly (int Code, double LossDb)[] TransmitAttenuated =
    [
        (127, 15.2),
        (112, 16),
        (87, 18),
        (68, 20),
        (52, 22),
        (39, 24),
        (30, 26),
        (23, 28),
        (17, 30),
        (15, 31.2),
        (0, 37),
    ];

    private static readonly int[] PhaseStates =
    [
        .. Enumerable.Range(0, 64 * 64).Select(pair => NearestWeights(Signed(pair / 64), Signed(pair % 64))),
    ];

    public static int PhaseState(byte i, byte q) => PhaseStates[(64 * (i % 64)) + (q % 64)];

    public static int LossState(byte gain, bool transmit)
    {
        var curve = gain >= 128 ? (transmit ? TransmitDirect : ReceiveDirect) : (transmit ? TransmitAttenuated : ReceiveAttenuated);
        var (code, below) = (gain % 128, 1);
        while (curve[below].Code > code)
        {
            below++;
        }

        var (low, high) = (curve[below], curve[below - 1]);
        var lossDb = double.Lerp(low.LossDb, high.LossDb, (double)(code - low.Code) / (high.Code - low.Code));
        return lossDb > 34 ? Weakest : Math.Min((int)Math.Round(2 * lossDb), Weakest - 1);
    }

    private static int Signed(int field) => field >= 32 ? field - 32 : -field;

    private static int NearestWeights(int i, int q) =>
        Enumerable.Range(0, Weights.Length).MinBy(state => double.Hypot(Weights[state].I - i, Weights[state].Q - q));
}
