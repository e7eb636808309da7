using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using CsCheck;

namespace Beamformer.Hardware.Tests;

public class FrameCodecTests
{
    private static byte[] Framed(byte[] payload)
    {
        var frame = new byte[FrameCodec.MaxFrameBytes(payload.Length)];
        return frame[..FrameCodec.Encode(payload, frame)];
    }

    private static byte[] Bytes(Random random, int count, int zeroOneIn) =>
        [.. Enumerable.Range(0, count).Select(_ => (byte)(random.Next(zeroOneIn) == 0 ? 0 : random.Next(1, 256)))];

    [Fact]
    public void The_CRC_is_zlibs_and_zeros_are_stuffed()
    {
        Assert.Equal("000E3132333435363738392639F4CB00", Convert.ToHexString(Framed("123456789"u8.ToArray())));
        Assert.Equal("00010105FF12D94100", Convert.ToHexString(Framed([0, 0])));
    }

    [Fact]
    public void Every_frame_is_found_among_any_junk_in_any_chunking() =>
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                var sent = Enumerable
                    .Range(0, 20)
                    .Select(_ => Bytes(random, random.Next(2) == 0 ? random.Next(245, 262) : random.Next(2, 601), random.Next(1, 3000)))
                    .ToArray();
                var stream = sent.SelectMany(payload => Bytes(random, random.Next(900), random.Next(1, 2000)).Concat(Framed(payload)));
                var (reader, found) = (new FrameReader(600), new List<byte[]>());
                foreach (var chunk in stream.Chunk(random.Next(1, 700)))
                {
                    for (ReadOnlySpan<byte> input = chunk; reader.TryRead(ref input, out var payload); )
                    {
                        found.Add(payload.ToArray());
                    }
                }

                Assert.Equal(sent.Select(Convert.ToHexString), found.Select(Convert.ToHexString));
            },
            cases: 200
        );

    [Fact]
    public void The_controller_answers_any_request_and_runs_only_whole_programs() =>
        Gen.Int.ForAll(seed =>
        {
            var random = new Random(seed);
            var wiring = Rig.Wired(Rig.Bank("pe44820"), Rig.Bank("hmc624a", "1"));
            var latches = 0;
            var controller = new EmulatedController(new Simulator(wiring, wiring.Links).BusOf("a"), () => latches++);
            controller.Answer([2, 0, 1, 0, 0x40, 0x42, 0x0F, 0, 0, 0]);
            var program = new ProgramWriter().Write(wiring.Links[0].WholeFrames().First()).ToArray();
            for (var sequence = 1; sequence < 256; sequence++)
            {
                byte[] request =
                    random.Next(2) == 0
                        ? [(byte)random.Next(11), (byte)sequence, .. Bytes(random, random.Next(40), 2)]
                        :
                        [
                            3,
                            (byte)sequence,
                            (byte)random.Next(6),
                            0,
                            0,
                            .. program.Take(random.Next(60)).Select(value => random.Next(20) == 0 ? (byte)random.Next() : value),
                        ];
                var before = latches;
                var reply = controller.Answer(request).ToArray();
                Assert.Equal([(byte)(request[0] + 0x80), (byte)sequence], reply[..2]);
                Assert.InRange(latches - before, 0, reply[2] == 0 ? 1 : 0);
            }
        });

    [Fact]
    public void Runs_of_short_words_share_one_header()
    {
        var frame = new Frame();
        frame.Stage.Write(7, 16).Fill(0xAB);
        frame.Commit.Write(2, 2).Fill(1);
        frame.Commit.Write(2, 2).Fill(2);
        frame.Commit.Pulse(5);
        Assert.Equal(
            "00071000" + string.Concat(Enumerable.Repeat("AB", 16)) + "04" + "210201010202" + "0305",
            Convert.ToHexString(new ProgramWriter().Write(frame))
        );
    }
}
