using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace LongRun.Engine.Randomness;

/// <summary>One lane: plain arithmetic, for machines without vectors and for single variates.</summary>
internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    public static int Count => 1;

    public double Value { get; } = value;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 OfBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Lanes64 Load(double* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe (Lanes64 First, Lanes64 Second) LoadPairs(double* a, double* b, double* c, double* d, double* e, double* f, double* g, double* h) =>
        (new(a[0]), new(a[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Store(double* target) => *target = Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.Value + right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.Value - right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.Value * right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => new(left.Value / right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator &(Lanes64 left, Lanes64 right) => OfBits(left.Bits & right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator |(Lanes64 left, Lanes64 right) => OfBits(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator ^(Lanes64 left, Lanes64 right) => OfBits(left.Bits ^ right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator <<(Lanes64 bits, int count) => OfBits(bits.Bits << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator >>>(Lanes64 bits, int count) => OfBits(bits.Bits >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Xor(Lanes64 first, Lanes64 second, Lanes64 third) => OfBits(first.Bits ^ second.Bits ^ third.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 RotateLeft(Lanes64 bits, [ConstantExpected] byte count) => OfBits(ulong.RotateLeft(bits.Bits, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 AddBits(Lanes64 left, Lanes64 right) => OfBits(left.Bits + right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 IfNegative(Lanes64 sign, Lanes64 then, Lanes64 otherwise) =>
        OfBits(otherwise.Bits ^ ((then.Bits ^ otherwise.Bits) & (ulong)((long)sign.Bits >> 63)));
}
